#include "stages/intersect/intersect.h"

#include <string.h>

static const double SAME_STATION = 1e-5; /* of the length: lets x be typed with six digits */

static bt_status find_station(const bt_line_set *body, const bt_point_edit *edit, bt_line **found, bt_error *error)
{
    if (!edit->station != !isnan(edit->x))
        return BT_FAIL(error, BT_BAD_INPUT, "it must name one station. Give either station or x.");
    bt_line *nearest = body->items;
    for (*found = body->items; *found < body->items + body->count; ++*found) {
        if (edit->station && (*found)->label && strcmp(edit->station, (*found)->label) == 0)
            return BT_OK;
        if (fabs((*found)->position - edit->x) < fabs(nearest->position - edit->x))
            nearest = *found;
    }
    *found = nearest;
    if (edit->station)
        return BT_FAIL(error, BT_BAD_INPUT,
                       "the body plan has no station \"%.80s\". Use a label from body.dat, or give x.", edit->station);
    if (fabs(nearest->position - edit->x) >
        SAME_STATION * (body->items[body->count - 1].position - body->items->position))
        return BT_FAIL(error, BT_BAD_INPUT,
                       "the body plan has no station at x = %g; the nearest is at %.9g. Use that, or add yours to "
                       "sections.stations.",
                       edit->x, nearest->position);
    return BT_OK;
}

static double changed(double old, double value, double move)
{
    return (isnan(value) ? old : value) + (isnan(move) ? 0 : move);
}

static bt_status apply(bt_line_set *body, const bt_point_edit *edit, bt_arena *arena, bt_error *error)
{
    bt_line *station;
    if (isnan(edit->y) && isnan(edit->z) && isnan(edit->dy) && isnan(edit->dz) && isnan(edit->weight))
        return BT_FAIL(error, BT_BAD_INPUT, "it changes nothing. Give y, z, dy, dz or weight.");
    BT_TRY(find_station(body, edit, &station, error));
    bt_curve *curve = station->curves;
    int i = edit->point;
    for (; curve < station->curves + station->count && i >= curve->knots.count; curve++)
        i -= curve->knots.count;
    if (curve == station->curves + station->count)
        return BT_FAIL(error, BT_BAD_INPUT, "the station at x = %g has no point %d. Give a point from 0 to %d.",
                       station->position, edit->point, edit->point - i - 1);
    curve->y[i] = changed(curve->y[i], edit->y, edit->dy);
    curve->z[i] = changed(curve->z[i], edit->z, edit->dz);
    if (isnan(edit->weight))
        return BT_OK;
    if (!curve->w) {
        BT_NEW(curve->w, curve->knots.count);
        for (int k = 0; k < curve->knots.count; k++)
            curve->w[k] = 1;
    }
    curve->w[i] = edit->weight;
    return BT_OK;
}

bt_status bt_edit_body_plan(const bt_line_set *body, const bt_point_edit *edits, int count, bt_arena *arena,
                            bt_line_set *edited, bt_error *error)
{
    BT_TRY(bt_record_copy(&bt_line_set_schema, body, edited, arena, error));
    for (int k = 0; k < count; k++) {
        bt_status status = apply(edited, &edits[k], arena, error);
        if (status != BT_OK) {
            bt_error_prefix(error, "edits.%d", k);
            return status;
        }
    }
    return BT_OK;
}
