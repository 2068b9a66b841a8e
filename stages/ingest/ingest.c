#include "stages/ingest/ingest.h"

#include "formats/data/vec.h"
#include "formats/read/file.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FILE_BYTES = 256 << 20 };

static const bt_field option_fields[] = {
    {BT_FIELD(bt_ingest_options, file, BT_PATH), .help = "the offsets file"},
};
const bt_schema bt_ingest_options_schema = BT_SCHEMA(bt_ingest_options, option_fields);

static const bt_field fields[] = {
    {BT_NESTED(bt_ingest, offsets, bt_offsets_schema)},
    {BT_NESTED(bt_ingest, particulars, bt_particulars_schema)},
    {BT_NESTED(bt_ingest, account, bt_notes_schema), .help = "how the file was understood"},
};
const bt_schema bt_ingest_schema = BT_SCHEMA(bt_ingest, fields);

bt_status bt_hash_offsets_file(const bt_ingest_options *options, bt_hash *hash, bt_error *error)
{
    bt_arena scratch = {0};
    bt_bytes file;
    bt_status status = bt_read_file(options->file, MAX_FILE_BYTES, &scratch, &file, error);
    bt_hash_text(hash, basename(options->file));
    if (status == BT_OK)
        bt_hash_bytes(hash, file.bytes, file.size);
    bt_arena_free(&scratch);
    return status;
}

static bt_status read_points(const char *path, char *text, bt_arena *arena, bt_offsets *offsets, bt_error *error)
{
    int row = 1;
    for (char *line = strchr(text, '\n'); line && line[1]; line = strchr(line, '\n')) {
        double values[3];
        row++;
        for (int k = 0; k < 3; k++) {
            char *start = line + 1;
            values[k] = strtod(start, &line);
            if (line == start || !isfinite(values[k]))
                return BT_FAIL(error, BT_BAD_INPUT, "%s, cell %c%d: not a number. Correct the cell.", path, 'A' + k,
                               row);
        }
        if (!offsets->count || offsets->stations[offsets->count - 1].x != values[0])
            BT_PUSH(offsets->stations, offsets->count, (bt_station){.x = values[0]});
        bt_station *station = &offsets->stations[offsets->count - 1];
        int count = station->count;
        BT_PUSH(station->y, count, values[1]);
        BT_PUSH(station->z, station->count, values[2]);
    }
    if (offsets->count < 2)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: fewer than two stations. Add more.", path);
    return BT_OK;
}

bt_status bt_ingest_offsets(const bt_ingest_options *options, const bt_particulars *given, bt_arena *arena,
                            bt_ingest *result, bt_notes *warnings, bt_error *error)
{
    bt_bytes file;
    *result = (bt_ingest){.particulars = *given};
    BT_TRY(bt_read_file(options->file, MAX_FILE_BYTES, arena, &file, error));
    BT_TRY(read_points(options->file, file.bytes, arena, &result->offsets, error));
    bt_box box = bt_empty_box();
    for (const bt_station *s = result->offsets.stations; s < result->offsets.stations + result->offsets.count; s++)
        for (int k = 0; k < s->count; k++)
            box = bt_box_with(box, (bt_vec){s->x, s->y[k], s->z[k]});
    bt_particulars *p = &result->particulars;
    p->name = p->name ? p->name : basename(options->file);
    p->lpp = isnan(p->lpp) ? box.high.x - box.low.x : p->lpp;
    p->beam = isnan(p->beam) ? 2 * box.high.y : p->beam;
    p->depth = isnan(p->depth) ? box.high.z : p->depth;
    if (!isnan(p->draft))
        return BT_OK;
    p->draft = 0.6 * p->depth;
    return bt_note(warnings, arena, error, "no draft is given, so %g m is assumed. Set hull.draft.", p->draft);
}
