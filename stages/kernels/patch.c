#include "stages/kernels/patch.h"

#include "stages/kernels/bernstein.h"

enum { MAX_HALVINGS = 12 };

bt_status bt_patch_append(bt_patches *patches, int order_u, int order_v, int face, bt_arena *arena, bt_error *error)
{
    int count = order_u * order_v;
    double *points;
    BT_NEW(points, 3 * count);
    BT_PUSH(patches->items, patches->count,
            (bt_patch){order_u, order_v, face, points, points + count, points + 2 * count});
    return BT_OK;
}

double bt_tensor_at(int order_u, int order_v, const double *c, double u, double v)
{
    double line[BT_MAX_ORDER];
    for (int i = 0; i < order_u; i++)
        line[i] = bt_bernstein_at(order_v, c + i * order_v, v, NULL);
    return bt_bernstein_at(order_u, line, u, NULL);
}

bt_vec bt_patch_at(const bt_patch *patch, double u, double v)
{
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

void bt_patch_level(const bt_patch *patch, bt_plane plane, bt_level *level)
{
    level->order_u = patch->order_u;
    level->order_v = patch->order_v;
    for (int k = 0; k < patch->order_u * patch->order_v; k++)
        level->c[k] = bt_height(plane, (bt_vec){patch->x[k], patch->y[k], patch->z[k]});
}

typedef struct {
    double low[2], width[2];
} window;

static bt_vec map_at(const bt_patch_map *map, const window *part, double u, double v)
{
    return map->at(map->context, part->low[0] + part->width[0] * u, part->low[1] + part->width[1] * v);
}

static void interpolate(const bt_patch_map *map, const window *part, bt_patch *patch)
{
    int m = patch->order_u, n = patch->order_v;
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++) {
            bt_vec point = map_at(map, part, bt_bernstein_node(m, i), bt_bernstein_node(n, j));
            patch->x[i * n + j] = point.x;
            patch->y[i * n + j] = point.y;
            patch->z[i * n + j] = point.z;
        }
    }
    for (int d = 0; d < 3; d++) {
        double *c = (double *[]){patch->x, patch->y, patch->z}[d];
        for (int i = 0; i < m; i++)
            bt_bernstein_interpolate(n, c + i * n, 1);
        for (int j = 0; j < n; j++)
            bt_bernstein_interpolate(m, c + j, n);
    }
}

/* The error on the two borders along an axis, between the nodes. There the other axis adds none. */
static double border_error(const bt_patch_map *map, const window *part, const bt_patch *patch, int axis)
{
    double worst = 0;
    for (int border = 0; border < 2; border++) {
        for (int k = 0; k < 2; k++) {
            double t = k ? 0.82 : 0.44, u = axis ? border : t, v = axis ? t : border;
            worst = bt_max(worst, bt_distance(bt_patch_at(patch, u, v), map_at(map, part, u, v)));
        }
    }
    return worst;
}

static bt_status approximate(const bt_patch_map *map, window part, int depth, double tolerance, bt_arena *arena,
                             bt_patches *patches, bt_error *error)
{
    double points[3][BT_MAX_ORDER * BT_MAX_ORDER];
    bt_patch trial = {map->order_u, map->order_v, map->face, points[0], points[1], points[2]};
    interpolate(map, &part, &trial);
    double errors[2] = {border_error(map, &part, &trial, 0), border_error(map, &part, &trial, 1)};
    int axis = errors[1] > errors[0];
    if (errors[axis] > tolerance && depth < MAX_HALVINGS) {
        part.width[axis] /= 2;
        BT_TRY(approximate(map, part, depth + 1, tolerance, arena, patches, error));
        part.low[axis] += part.width[axis];
        return approximate(map, part, depth + 1, tolerance, arena, patches, error);
    }
    int count = map->order_u * map->order_v;
    BT_CLONE(trial.x, points[0], count);
    BT_CLONE(trial.y, points[1], count);
    BT_CLONE(trial.z, points[2], count);
    BT_PUSH(patches->items, patches->count, trial);
    return BT_OK;
}

bt_status bt_patch_approximate(const bt_patch_map *map, double tolerance, bt_arena *arena, bt_patches *patches,
                               bt_error *error)
{
    return approximate(map, (window){{0, 0}, {1, 1}}, 0, tolerance, arena, patches, error);
}
