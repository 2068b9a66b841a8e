#include "pipeline/manifest.h"

#include <inttypes.h>
#include <stdlib.h>

static const bt_field fields[] = {
    {BT_FIELD(bt_manifest, count, BT_INT)},
    {BT_FIELD(bt_manifest, names, BT_TEXT), BT_ARRAY(bt_manifest, count), .help = "files written"},
    {BT_FIELD(bt_manifest, hashes, BT_TEXT), BT_ARRAY(bt_manifest, count), .help = "of their content, in hexadecimal"},
};
const bt_schema bt_manifest_schema = BT_SCHEMA(bt_manifest, fields);

bt_status bt_manifest_of(const bt_folder *folder, bt_arena *arena, bt_manifest *manifest, bt_error *error)
{
    manifest->count = folder->count;
    BT_NEW(manifest->names, folder->count);
    BT_NEW(manifest->hashes, folder->count);
    for (int i = 0; i < folder->count; i++) {
        manifest->names[i] = bt_format(arena, "%s", folder->entries[i].name);
        manifest->hashes[i] = bt_format(arena, "%016" PRIx64, folder->entries[i].hash);
        if (!manifest->names[i] || !manifest->hashes[i])
            return BT_NO_MEMORY(error);
    }
    return BT_OK;
}

static int is_unchanged(const bt_manifest *manifest, int i, const bt_folder *folder)
{
    return manifest->names[i] && manifest->hashes[i] &&
           bt_folder_holds(folder, manifest->names[i], strtoull(manifest->hashes[i], NULL, 16));
}

int bt_manifest_holds(const bt_manifest *manifest, const bt_folder *folder)
{
    for (int i = 0; i < manifest->count; i++)
        if (!is_unchanged(manifest, i, folder))
            return 0;
    return 1;
}

bt_status bt_manifest_remove(const bt_manifest *manifest, bt_folder *folder, bt_error *error)
{
    for (int i = 0; i < manifest->count; i++)
        if (is_unchanged(manifest, i, folder))
            BT_TRY(bt_folder_remove(folder, manifest->names[i], error));
    return BT_OK;
}
