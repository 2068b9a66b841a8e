#include "stages/kernels/flux.h"

#include "stages/kernels/bernstein.h"
#include "stages/kernels/gauss.h"

/* A parameter line of a patch, and the derivative across it. */
typedef struct {
    int order;
    bt_vec points[BT_MAX_ORDER], slopes[BT_MAX_ORDER];
} line;

static void take_line(const bt_patch *patch, int at_v, double t, bt_vec origin, line *result)
{
    int fixed = at_v ? patch->order_v : patch->order_u;
    double values[BT_MAX_ORDER], slopes[BT_MAX_ORDER];
    bt_bernstein_basis(fixed, t, values, slopes);
    result->order = at_v ? patch->order_u : patch->order_v;
    for (int j = 0; j < result->order; j++) {
        result->points[j] = result->slopes[j] = (bt_vec){0};
        for (int i = 0; i < fixed; i++) {
            int k = at_v ? j * patch->order_v + i : i * patch->order_v + j;
            bt_vec point = bt_sub((bt_vec){patch->x[k], patch->y[k], patch->z[k]}, origin);
            result->points[j] = bt_along(result->points[j], point, values[i]);
            result->slopes[j] = bt_along(result->slopes[j], point, slopes[i]);
        }
    }
}

/* Fills the monomials at a point of the line, and returns (derivative along) x (derivative across). */
static bt_vec sample(const line *l, double t, double *monomials)
{
    double values[BT_MAX_ORDER], slopes[BT_MAX_ORDER];
    bt_bernstein_basis(l->order, t, values, slopes);
    bt_vec p = {0}, along = {0}, across = {0};
    for (int j = 0; j < l->order; j++) {
        p = bt_along(p, l->points[j], values[j]);
        along = bt_along(along, l->points[j], slopes[j]);
        across = bt_along(across, l->slopes[j], values[j]);
    }
    const double products[BT_MONOMIALS] = {1,         p.x,       p.y,       p.z,       p.x * p.x,
                                           p.y * p.y, p.z * p.z, p.x * p.y, p.x * p.z, p.y * p.z};
    for (int k = 0; k < BT_MONOMIALS; k++)
        monomials[k] = products[k];
    return bt_cross(along, across);
}

void bt_patch_flux(const bt_patch *patch, bt_vec origin, bt_flux_tensor *tensor)
{
    const bt_gauss_rule *in_u = bt_gauss(patch->order_u + 1), *in_v = bt_gauss(patch->order_v + 1);
    *tensor = (bt_flux_tensor){0};
    for (int i = 0; i < in_u->count; i++) {
        line l;
        take_line(patch, 0, in_u->nodes[i], origin, &l);
        for (int j = 0; j < in_v->count; j++) {
            double monomials[BT_MONOMIALS];
            bt_vec normal = bt_scale(sample(&l, in_v->nodes[j], monomials), in_u->weights[i] * in_v->weights[j]);
            for (int k = 0; k < BT_MONOMIALS; k++) {
                tensor->of[0][k] += normal.x * monomials[k];
                tensor->of[1][k] += normal.y * monomials[k];
                tensor->of[2][k] += normal.z * monomials[k];
            }
            tensor->area += bt_norm(normal);
        }
    }
}

void bt_flux_add(bt_flux *flux, const bt_flux_tensor *tensor, bt_vec direction)
{
    for (int k = 0; k < BT_MONOMIALS; k++)
        flux->of[k] += bt_dot(direction, (bt_vec){tensor->of[0][k], tensor->of[1][k], tensor->of[2][k]});
    flux->area += tensor->area;
}

void bt_slab_flux(const bt_patch *patch, const bt_level *level, const bt_slab *slab, bt_vec origin, bt_vec direction,
                  bt_flux *flux)
{
    const bt_gauss_rule *along = bt_gauss((slab->along_v ? patch->order_v : patch->order_u) + 2);
    const bt_gauss_rule *across = bt_gauss((slab->along_v ? patch->order_u : patch->order_v) + 1);
    for (int i = 0; i < along->count; i++) {
        double t = slab->a + (slab->b - slab->a) * along->nodes[i], low = slab->low, high = slab->high;
        if (slab->side)
            *(slab->side > 0 ? &high : &low) = bt_slab_root(level, slab, t);
        line l;
        take_line(patch, slab->along_v, t, origin, &l);
        double size = (slab->b - slab->a) * along->weights[i] * (high - low) * (slab->along_v ? -1 : 1);
        for (int j = 0; j < across->count; j++) {
            double monomials[BT_MONOMIALS];
            bt_vec normal =
                bt_scale(sample(&l, low + (high - low) * across->nodes[j], monomials), size * across->weights[j]);
            for (int k = 0; k < BT_MONOMIALS; k++)
                flux->of[k] += bt_dot(normal, direction) * monomials[k];
            flux->area += bt_norm(normal);
        }
    }
}
