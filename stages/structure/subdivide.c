/* Every plate first cuts right across each space that reaches into its bounds, so that all spaces stay convex cells of
 * the hull. Only then is each trimmed to its bounds, and so plates may bound each other in any order. */
#include "stages/structure/subdivide.h"

#include "stages/structure/census.h"
#include "stages/structure/cut.h"
#include "stages/structure/heal.h"
#include "stages/structure/imprint.h"

static const double TOUCH = 1e-4; /* of the size: ten times what a fitted flat may be off its place */

bt_status bt_choose_within(bt_layout *layout, bt_cell cell)
{
    for (int i = 0; i < cell.count; i++) {
        BT_TRY(bt_imprint(layout, cell.planes[i]));
        for (bt_sheet *sheet = layout->sheets; sheet < layout->sheets + layout->sheet_count; sheet++)
            if (sheet->side == BT_ABOVE)
                sheet->is_chosen[BT_FRONT] = sheet->is_chosen[BT_BACK] = 0;
    }
    return BT_OK;
}

static int may_reach(const bt_layout *layout, bt_box box, const bt_zone *zone)
{
    for (const bt_cell *cell = zone->cells; cell < zone->cells + zone->count; cell++) {
        double least = -INFINITY, most;
        for (int i = 0; i < cell->count && least < -layout->snap; i++)
            bt_box_heights(box, cell->planes[i], &least, &most);
        if (least < -layout->snap)
            return 1;
    }
    return 0;
}

static bt_status choose_spaces(bt_layout *layout, const bt_zone *zone)
{
    bt_arena *arena = layout->scratch;
    bt_error *error = layout->error;
    bt_model *model = &layout->complex.model;
    for (bt_sheet *sheet = layout->sheets; sheet < layout->sheets + layout->sheet_count; sheet++) {
        sheet->is_chosen[BT_FRONT] = 1;
        sheet->is_chosen[BT_BACK] = !sheet->is_hull;
    }
    if (!zone->cells[0].count)
        return BT_OK;
    bt_mark mark = bt_arena_mark(arena);
    bt_box *boxes;
    BT_TRY(bt_find_shells(model, arena, error));
    BT_NEW(boxes, model->shell_count);
    for (int s = 0; s < model->shell_count; s++)
        boxes[s] = bt_empty_box();
    for (int i = 0; i < model->partial_face_count; i++) {
        bt_box *box = &boxes[model->partial_faces[i].shell];
        *box = bt_box_join(*box, layout->sheets[i / 2].box);
    }
    for (int i = 0; i < model->partial_face_count; i++)
        layout->sheets[i / 2].is_chosen[i % 2] &= may_reach(layout, boxes[model->partial_faces[i].shell], zone);
    bt_arena_rewind(arena, mark);
    return BT_OK;
}

static bt_status about(bt_status status, const bt_member *member, bt_error *error)
{
    if (status != BT_OK && status != BT_SYSTEM)
        bt_error_prefix(error, "%s", member->key);
    return status;
}

/* Whole plates go first, since they make the spaces small; and bulkheads before the rest, being the cheapest cuts. */
static bt_status cut_by_members(bt_layout *layout, const bt_plan *plan)
{
    static const int kinds[] = {BT_BULKHEADS, BT_DECKS, BT_LONGITUDINALS, BT_INCLINED};
    for (int turn = 0; turn < 2 * BT_PLATE_KINDS; turn++) {
        for (const bt_member *member = plan->members; member < plan->members + plan->count; member++) {
            if (member->kind != kinds[turn % BT_PLATE_KINDS] ||
                (member->zone.cells[0].count > 0) != turn / BT_PLATE_KINDS)
                continue;
            BT_TRY(choose_spaces(layout, &member->zone));
            BT_TRY(about(bt_cut_spaces(layout, member->plane), member, layout->error));
        }
    }
    return BT_OK;
}

static bt_status claim_faces(bt_layout *layout, const bt_plan *plan, int index, int *claimed)
{
    const bt_member *member = &plan->members[index];
    for (const bt_cell *cell = member->zone.cells; cell < member->zone.cells + member->zone.count; cell++) {
        for (bt_sheet *sheet = layout->sheets; sheet < layout->sheets + layout->sheet_count; sheet++)
            sheet->is_chosen[BT_FRONT] = sheet->is_chosen[BT_BACK] =
                !sheet->is_hull && bt_are_coplanar(layout, sheet->plane, member->plane);
        BT_TRY(bt_choose_within(layout, *cell));
        for (bt_sheet *sheet = layout->sheets; sheet < layout->sheets + layout->sheet_count; sheet++) {
            if (!sheet->is_chosen[BT_FRONT])
                continue;
            if (sheet->make.member >= 0 && sheet->make.member != index)
                return BT_FAIL(layout->error, BT_BAD_INPUT,
                               "%s duplicates %s (%s), in the same plane. Remove one, or bound them apart.",
                               member->name, plan->members[sheet->make.member].name,
                               plan->members[sheet->make.member].key);
            sheet->make = (bt_make){.member = index, .is_open = member->options->open};
            *claimed = 1;
        }
    }
    return BT_OK;
}

/* How far the hull reaches below and above a plane, by the corners of its patches. */
static void hull_heights(const bt_body *body, bt_plane plane, double *least, double *most)
{
    *least = INFINITY;
    *most = -INFINITY;
    for (const bt_patch *patch = body->patches.items; patch < body->patches.items + body->patches.count; patch++) {
        for (int k = 0; k < 8; k++) {
            bt_vec corner = bt_patch_at(patch, k % 2, k / 2 % 2);
            *least = bt_min(*least, bt_height(plane, k < 4 ? corner : bt_mirror(corner)));
            *most = bt_max(*most, bt_height(plane, k < 4 ? corner : bt_mirror(corner)));
        }
    }
}

static bt_status explain_miss(const bt_layout *layout, const bt_member *member, const bt_body *body, bt_arena *arena,
                              bt_notes *warnings)
{
    double least, most, offset = member->plane.offset;
    bt_error *error = layout->error;
    hull_heights(body, member->plane, &least, &most);
    if (bt_min(fabs(least), fabs(most)) < TOUCH * layout->size)
        return bt_note(warnings, arena, error, "%s: %s lies on the outside of the hull, and adds no plate.",
                       member->key, member->name);
    if (least < 0 && most > 0)
        return BT_FAIL(error, BT_BAD_INPUT, "%s misses the hull%s. Check its position%s.", member->name,
                       member->zone.cells[0].count ? " within its bounds" : "",
                       member->zone.cells[0].count ? " and bounds" : "");
    if (member->kind == BT_INCLINED)
        return BT_FAIL(error, BT_BAD_INPUT, "%s misses the hull by %.4g m. Check its points.", member->name,
                       bt_max(least, -most));
    int axis = member->kind == BT_BULKHEADS ? 'x' : member->kind == BT_DECKS ? 'z' : 'y';
    return BT_FAIL(error, BT_BAD_INPUT, "%s at %c = %.6g misses the hull, which spans %.6g to %.6g. Move it inside.",
                   member->name, axis, member->plane.normal.y < 0 ? -offset : offset, least + offset, most + offset);
}

bt_status bt_place_plates(bt_layout *layout, const bt_plan *plan, const bt_body *body, bt_arena *arena,
                          bt_notes *warnings)
{
    BT_TRY(cut_by_members(layout, plan));
    for (int i = 0; i < plan->count; i++) {
        const bt_member *member = &plan->members[i];
        int claimed = 0;
        if (member->kind < 0)
            continue;
        BT_TRY(about(claim_faces(layout, plan, i, &claimed), member, layout->error));
        if (!claimed)
            BT_TRY(about(explain_miss(layout, member, body, arena, warnings), member, layout->error));
    }
    return bt_clear_scaffolding(layout);
}
