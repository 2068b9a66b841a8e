#include "stages/kernels/body.h"

#include "stages/kernels/evaluate.h"
#include "stages/kernels/untrim.h"

static const double PATCH_TOLERANCE = 1e-10; /* of the hull's size; errors of this size mostly cancel in an integral */
static const double IN_PLANE = 1e-13;        /* of the size: rounding error in a height */

typedef struct {
    bt_box box;
    int patch;
} leaf;

static double centre(const leaf *item, int axis)
{
    bt_vec sum = bt_add(item->box.low, item->box.high);
    return axis == 0 ? sum.x : axis == 1 ? sum.y : sum.z;
}

/* Moves the leaves on the low side of the middle of an axis to the front, and returns their number. The axes take
 * turns, since a waterplane needs thin layers as much as a station needs short ones. */
static int partition(leaf *leaves, int count, int axis)
{
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < count; i++) {
        least = bt_min(least, centre(&leaves[i], axis));
        most = bt_max(most, centre(&leaves[i], axis));
    }
    int low = 0;
    for (int i = 0; i < count; i++) {
        if (centre(&leaves[i], axis) < (least + most) / 2) {
            leaf held = leaves[low];
            leaves[low++] = leaves[i];
            leaves[i] = held;
        }
    }
    return low > 0 && low < count ? low : count / 2;
}

static void grow(bt_body *body, leaf *leaves, int count, int depth)
{
    enum { MAX_DEPTH = 64 };
    bt_body_node *node = &body->nodes[body->node_count++];
    node->patch = count == 1 ? leaves->patch : -1;
    node->box = leaves->box;
    if (count > 1) {
        int low = depth < MAX_DEPTH ? partition(leaves, count, (depth + 2) % 3) : count / 2;
        grow(body, leaves, low, depth + 1);
        grow(body, leaves + low, count - low, depth + 1);
    }
    node->next = body->node_count;
}

static void sum_children(bt_body *body, int index)
{
    bt_body_node *node = &body->nodes[index];
    const bt_body_node *a = node + 1, *b = &body->nodes[a->next];
    node->box = bt_box_join(a->box, b->box);
    node->flux.area = a->flux.area + b->flux.area;
    for (int d = 0; d < 3; d++)
        for (int k = 0; k < BT_MONOMIALS; k++)
            node->flux.of[d][k] = a->flux.of[d][k] + b->flux.of[d][k];
}

bt_status bt_body_from_patches(bt_patches patches, bt_arena *arena, bt_body *body, bt_error *error)
{
    if (!patches.count)
        return BT_FAIL(error, BT_BAD_INPUT, "the hull has no surface off the centre plane. Check the half-breadths.");
    *body = (bt_body){.patches = patches, .box = bt_empty_box()};
    leaf *leaves;
    BT_NEW(leaves, patches.count);
    BT_NEW(body->nodes, 2 * patches.count);
    for (int i = 0; i < patches.count; i++) {
        leaves[i] = (leaf){bt_patch_box(&patches.items[i]), i};
        body->box = bt_box_join(body->box, leaves[i].box);
    }
    body->size = bt_distance(body->box.low, body->box.high);
    body->origin = bt_lerp(body->box.low, body->box.high, 0.5);
    body->origin.y = 0;
    grow(body, leaves, patches.count, 0);
#pragma omp parallel for schedule(dynamic, 256) if (patches.count > 1000)
    for (int i = 0; i < body->node_count; i++)
        if (body->nodes[i].patch >= 0)
            bt_patch_flux(&patches.items[body->nodes[i].patch], body->origin, &body->nodes[i].flux);
    for (int i = body->node_count - 1; i >= 0; i--)
        if (body->nodes[i].patch < 0)
            sum_children(body, i);
    return BT_OK;
}

bt_status bt_body_from_hull(const bt_hull *hull, bt_arena *arena, bt_body *body, bt_error *error)
{
    bt_box box = bt_empty_box();
    for (int f = 0; f < hull->face_count; f++)
        box = bt_box_join(box, bt_surface_box(&hull->faces[f].surface));
    bt_patches patches = {0};
    for (int f = 0; f < hull->face_count; f++)
        BT_TRY(bt_untrim_face(&hull->faces[f], f, PATCH_TOLERANCE * bt_distance(box.low, box.high), arena, &patches,
                              error));
    return bt_body_from_patches(patches, arena, body, error);
}

bt_status bt_body_visit(const bt_body *body, bt_plane plane, bt_flux *below, bt_patch_visitor *visit, void *context)
{
    plane.offset -= IN_PLANE * (body->size + bt_norm(body->origin));
    bt_vec reach = {fabs(plane.normal.x), fabs(plane.normal.y), fabs(plane.normal.z)};
    for (int i = 0; i < body->node_count;) {
        const bt_body_node *node = &body->nodes[i];
        double middle = bt_height(plane, bt_lerp(node->box.low, node->box.high, 0.5));
        double radius = bt_dot(reach, bt_sub(node->box.high, node->box.low)) / 2;
        int is_below = middle + radius < 0, is_crossed = !is_below && middle - radius < 0;
        if (is_crossed && node->patch >= 0) {
            const bt_patch *patch = &body->patches.items[node->patch];
            bt_level height;
            bt_patch_level(patch, plane, &height);
            int negatives = 0, count = patch->order_u * patch->order_v;
            for (int k = 0; k < count; k++)
                negatives += height.c[k] < 0;
            is_below = negatives == count;
            if (negatives && !is_below)
                BT_TRY(visit(patch, &height, context));
        }
        if (is_below && below)
            bt_flux_add(below, &node->flux, plane.normal);
        i = is_crossed ? i + 1 : node->next;
    }
    return BT_OK;
}
