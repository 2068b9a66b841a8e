#include "stages/kernels/patch.h"

#include "stages/kernels/bernstein.h"

bt_status bt_patch_append(bt_patches *patches, int order_u, int order_v, int face, bt_arena *arena, bt_error *error)
{
    int count = order_u * order_v;
    double *points;
    if (!(points = bt_reserve(arena, (size_t)3 * (size_t)count, sizeof *points)))
        return BT_NO_MEMORY(error);
    BT_PUSH(patches->items, patches->count,
            (bt_patch){order_u, order_v, face, points, points + count, points + 2 * count});
    return BT_OK;
}

BT_INLINE double tensor_at(int order_v, int order_u, const double *c, double u, double v)
{
    double line[BT_MAX_ORDER] = {0};
    BT_UNROLLED
    for (int i = 0; i < order_u; i++)
        line[i] = bt_casteljau(order_v, c + i * order_v, v, NULL);
    return bt_casteljau(order_u, line, u, NULL);
}

static int is_bicubic(const bt_patch *patch)
{
    return patch->order_u == 4 && patch->order_v == 4;
}

double bt_tensor_at(int order_u, int order_v, const double *c, double u, double v)
{
    return order_v == 4 ? tensor_at(4, order_u, c, u, v) : tensor_at(order_v, order_u, c, u, v);
}

bt_vec bt_patch_at(const bt_patch *patch, double u, double v)
{
    if (is_bicubic(patch))
        return (bt_vec){tensor_at(4, 4, patch->x, u, v), tensor_at(4, 4, patch->y, u, v),
                        tensor_at(4, 4, patch->z, u, v)};
    return (bt_vec){bt_tensor_at(patch->order_u, patch->order_v, patch->x, u, v),
                    bt_tensor_at(patch->order_u, patch->order_v, patch->y, u, v),
                    bt_tensor_at(patch->order_u, patch->order_v, patch->z, u, v)};
}

bt_box bt_patch_box(const bt_patch *patch)
{
    bt_box box = bt_empty_box();
    for (int k = 0; k < patch->order_u * patch->order_v; k++)
        box = bt_box_with(box, (bt_vec){patch->x[k], patch->y[k], patch->z[k]});
    return box;
}

BT_INLINE void heights(int count, const bt_patch *patch, bt_plane plane, double *restrict c)
{
    for (int k = 0; k < count; k++)
        c[k] = bt_height(plane, (bt_vec){patch->x[k], patch->y[k], patch->z[k]});
}

void bt_patch_level(const bt_patch *patch, bt_plane plane, bt_level *level)
{
    level->order_u = patch->order_u;
    level->order_v = patch->order_v;
    if (is_bicubic(patch))
        heights(16, patch, plane, level->c);
    else
        heights(patch->order_u * patch->order_v, patch, plane, level->c);
}
