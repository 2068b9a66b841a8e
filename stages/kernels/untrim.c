#include "stages/kernels/untrim.h"

#include "stages/kernels/basis.h"
#include "stages/kernels/bernstein.h"
#include "stages/kernels/evaluate.h"
#include "stages/kernels/extract.h"
#include "stages/kernels/interval.h"

#include <stdlib.h>
#include <string.h>

enum { TRIMMED_ORDER = 6, RATIONAL_ORDER = 8 };
static const double SLIVER = 1e-11; /* of a cell's width: a strip this narrow is rounding error */

/* A Bezier piece of a trim that lies in one cell and runs toward greater u. */
typedef struct {
    int order;
    double u[BT_MAX_ORDER], v[BT_MAX_ORDER];
    int span_u, span_v;
    int is_floor;     /* the face lies above it */
    int is_on_border; /* it runs along the cell's lower or upper side */
} piece;

typedef struct {
    const bt_surface *surface;
    int face;
    double tolerance;
    bt_patches *patches;
    bt_arena *arena, scratch;
    int piece_count;
    piece *pieces;
} untrimmer;

typedef double bezier_matrix[BT_MAX_ORDER][BT_MAX_ORDER];

static void cell_from_matrices(const bt_surface *surface, const double *values, int span_u, int span_v,
                               bezier_matrix in_u, bezier_matrix in_v, double *bezier)
{
    int m = surface->u.order, n = surface->v.order;
    double rows[BT_MAX_ORDER * BT_MAX_ORDER];
    for (int i = 0; i < m; i++)
        bt_span_coefficients(n, in_v, values + (span_u - m + 1 + i) * surface->v.count + span_v - n + 1, 1,
                             rows + i * n, 1);
    for (int j = 0; j < n; j++)
        bt_span_coefficients(m, in_u, rows + j, n, bezier + j, n);
}

void bt_cell_coefficients(const bt_surface *surface, const double *values, int span_u, int span_v, double *bezier)
{
    bezier_matrix in_u, in_v;
    bt_span_to_bezier(&surface->u, span_u, in_u);
    bt_span_to_bezier(&surface->v, span_v, in_v);
    cell_from_matrices(surface, values, span_u, span_v, in_u, in_v, bezier);
}

/* Adds the parameters at which a polynomial passes the inner knots. */
static bt_status knot_crossings(int order, const double *c, const bt_knots *knots, bt_arena *arena, double **breaks,
                                int *count, bt_error *error)
{
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < order; i++) {
        least = bt_min(least, c[i]);
        most = bt_max(most, c[i]);
    }
    for (int k = bt_find_span(knots, least) + 1; k < knots->count && knots->t[k] < most; k++) {
        double shifted[BT_MAX_ORDER], roots[BT_MAX_ORDER];
        for (int i = 0; i < order; i++)
            shifted[i] = c[i] - knots->t[k];
        for (int i = bt_bernstein_roots(order, shifted, roots) - 1; i >= 0; i--)
            BT_PUSH(*breaks, *count, roots[i]);
    }
    return BT_OK;
}

static piece part_of(const piece *whole, double a, double b)
{
    piece part = *whole;
    bt_bernstein_restrict(part.order, part.u, 1, a, b);
    bt_bernstein_restrict(part.order, part.v, 1, a, b);
    return part;
}

static bt_status keep_piece(untrimmer *work, piece part, int reversed, bt_error *error)
{
    bt_arena *arena = &work->scratch;
    const bt_surface *surface = work->surface;
    int last = part.order - 1, is_backward = part.u[last] < part.u[0];
    for (int i = 0; is_backward && i < last - i; i++) {
        double u = part.u[i], v = part.v[i];
        part.u[i] = part.u[last - i];
        part.v[i] = part.v[last - i];
        part.u[last - i] = u;
        part.v[last - i] = v;
    }
    part.is_floor = is_backward == reversed;
    part.span_u = bt_find_span(&surface->u, (part.u[0] + part.u[last]) / 2);
    part.span_v = bt_find_span(&surface->v, bt_bernstein_at(part.order, part.v, 0.5, NULL));
    const double *sides = surface->v.t + part.span_v;
    for (int side = 0; side < 2; side++) {
        double farthest = 0;
        for (int i = 0; i <= last; i++)
            farthest = bt_max(farthest, fabs(part.v[i] - sides[side]));
        part.is_on_border |= farthest <= SLIVER * (sides[1] - sides[0]);
    }
    if (part.u[last] > part.u[0])
        BT_PUSH(work->pieces, work->piece_count, part);
    return BT_OK;
}

/* A rational path as polynomial pieces. At this order and number they match a quarter circle to 1e-12. */
static bt_status without_weights(untrimmer *work, const bt_curve *path, bt_curve *result, bt_error *error)
{
    enum { PIECES = 8, DEGREE = RATIONAL_ORDER - 1 };
    bt_arena *arena = &work->scratch;
    const bt_knots *knots = &path->knots;
    double *breaks = NULL;
    int count = 0;
    for (int span = knots->order - 1; span < knots->count; span++)
        for (int k = 0; k < PIECES && knots->t[span] < knots->t[span + 1]; k++)
            BT_PUSH(breaks, count, knots->t[span] + (knots->t[span + 1] - knots->t[span]) * k / PIECES);
    BT_PUSH(breaks, count, bt_knots_end(knots));
    BT_TRY(bt_curve_new(RATIONAL_ORDER, (count - 1) * DEGREE + 1, arena, result, error));
    for (int i = 0; i < result->knots.count + RATIONAL_ORDER; i++)
        result->knots.t[i] = breaks[(int)bt_clamp(floor((i - 1.0) / DEGREE), 0, count - 1)];
    for (int k = 0; k + 1 < count; k++) {
        for (int i = 0; i <= DEGREE; i++) {
            double t = breaks[k] + (breaks[k + 1] - breaks[k]) * bt_bernstein_node(RATIONAL_ORDER, i);
            bt_curve_set(result, k * DEGREE + i, bt_curve_at(path, t, 0).point);
        }
        bt_bernstein_interpolate(RATIONAL_ORDER, result->x + k * DEGREE, 1);
        bt_bernstein_interpolate(RATIONAL_ORDER, result->y + k * DEGREE, 1);
    }
    return BT_OK;
}

static bt_status split_trim(untrimmer *work, const bt_trim *trim, bt_error *error)
{
    bt_arena *arena = &work->scratch;
    const bt_curve *path = &trim->path;
    bt_curve polynomial;
    if (path->w) {
        BT_TRY(without_weights(work, path, &polynomial, error));
        path = &polynomial;
    }
    int order = path->knots.order;
    for (int span = order - 1; span < path->knots.count; span++) {
        if (path->knots.t[span] == path->knots.t[span + 1])
            continue;
        bezier_matrix matrix;
        piece whole = {.order = order};
        bt_span_to_bezier(&path->knots, span, matrix);
        bt_span_coefficients(order, matrix, path->x + span - order + 1, 1, whole.u, 1);
        bt_span_coefficients(order, matrix, path->y + span - order + 1, 1, whole.v, 1);
        double *breaks = NULL, slopes[BT_MAX_ORDER] = {0}, turns[BT_MAX_ORDER];
        int count = 0;
        BT_PUSH(breaks, count, 0);
        BT_PUSH(breaks, count, 1);
        for (int i = 0; i + 1 < order; i++)
            slopes[i] = whole.u[i + 1] - whole.u[i];
        for (int i = bt_bernstein_roots(order - 1, slopes, turns) - 1; i >= 0; i--)
            BT_PUSH(breaks, count, turns[i]);
        BT_TRY(knot_crossings(order, whole.u, &work->surface->u, arena, &breaks, &count, error));
        BT_TRY(knot_crossings(order, whole.v, &work->surface->v, arena, &breaks, &count, error));
        qsort(breaks, (size_t)count, sizeof *breaks, bt_compare_reals);
        for (int i = 0; i + 1 < count; i++)
            if (breaks[i] < breaks[i + 1])
                BT_TRY(keep_piece(work, part_of(&whole, breaks[i], breaks[i + 1]), trim->reversed, error));
    }
    return BT_OK;
}

static int compare_pieces(const void *a, const void *b)
{
    const piece *p = a, *q = b;
    if (p->span_u != q->span_u || p->span_v != q->span_v)
        return p->span_u != q->span_u ? p->span_u - q->span_u : p->span_v - q->span_v;
    return p->u[0] != q->u[0] ? bt_compare_reals(p->u, q->u) : bt_compare_reals(p->v, q->v);
}

static double parameter_at(const piece *p, double u)
{
    double shifted[BT_MAX_ORDER];
    for (int i = 0; i < p->order; i++)
        shifted[i] = p->u[i] - u;
    return bt_bernstein_root(p->order, shifted, -1);
}

static int spans(const piece *p, double u)
{
    return p->u[0] <= u && u < p->u[p->order - 1];
}

/* One cell with its points (times their weights), and the sides of a trapezoid in it. */
typedef struct {
    int order_u, order_v, is_rational;
    double u0, u1, v0, v1;
    double c[4][BT_MAX_ORDER * BT_MAX_ORDER];
    piece floor, ceiling;
} cell;

static bt_vec trapezoid_at(const void *context, double s, double t)
{
    const cell *box = context;
    const piece *floor = &box->floor, *ceiling = &box->ceiling;
    double u = bt_bernstein_at(floor->order, floor->u, s, NULL), v = bt_bernstein_at(floor->order, floor->v, s, NULL);
    u += t * (bt_bernstein_at(ceiling->order, ceiling->u, s, NULL) - u);
    v += t * (bt_bernstein_at(ceiling->order, ceiling->v, s, NULL) - v);
    u = (u - box->u0) / (box->u1 - box->u0);
    v = (v - box->v0) / (box->v1 - box->v0);
    double values[4] = {0, 0, 0, 1};
    for (int d = 0; d < 3 + box->is_rational; d++)
        values[d] = bt_tensor_at(box->order_u, box->order_v, box->c[d], u, v);
    return (bt_vec){values[0] / values[3], values[1] / values[3], values[2] / values[3]};
}

/* A side at constant v that moves in u as the other side does, so that the trapezoid's rulings keep their u. */
static piece level_side(const piece *other, double v)
{
    piece side = *other;
    for (int i = 0; i < side.order; i++)
        side.v[i] = v;
    return side;
}

/* The part of the cell from u = a to b between two pieces; NULL stands for the cell's own side. */
static bt_status add_trapezoid(untrimmer *work, cell *box, const piece *floor, const piece *ceiling, double a, double b,
                               bt_error *error)
{
    piece straight = {.order = 2, .u = {a, b}};
    if (floor)
        box->floor = part_of(floor, parameter_at(floor, a), parameter_at(floor, b));
    if (ceiling)
        box->ceiling = part_of(ceiling, parameter_at(ceiling, a), parameter_at(ceiling, b));
    if (!floor)
        box->floor = level_side(ceiling ? &box->ceiling : &straight, box->v0);
    if (!ceiling)
        box->ceiling = level_side(&box->floor, box->v1);
    bt_patch_map map = {trapezoid_at, box, floor || ceiling ? TRIMMED_ORDER : box->order_u,
                        floor && ceiling ? TRIMMED_ORDER : box->order_v, work->face};
    if (box->is_rational)
        map.order_u = map.order_v = RATIONAL_ORDER;
    return bt_patch_approximate(&map, work->tolerance, work->arena, work->patches, error);
}

/* Whether the face covers the lower side of a cell at u, from the pieces under it in its column. */
static int is_covered(const piece *below, int count, double u)
{
    int winding = 0;
    for (int k = 0; k < count; k++)
        winding += spans(&below[k], u) * (below[k].is_floor ? 1 : -1);
    return winding > 0;
}

typedef struct {
    double v;
    const piece *source;
} crossing;

/* Walks up a strip of the cell in which no piece starts or ends. */
static bt_status add_strip(untrimmer *work, cell *box, const piece *column, int first, int end, double a, double b,
                           bt_error *error)
{
    bt_arena *arena = &work->scratch;
    double middle = (a + b) / 2, start = box->v0;
    crossing *crossings = NULL;
    int count = 0, is_inside = is_covered(column, first, middle);
    for (const piece *p = column + first; p < column + end; p++)
        if (spans(p, middle))
            BT_PUSH(crossings, count, (crossing){bt_bernstein_at(p->order, p->v, parameter_at(p, middle), NULL), p});
    BT_PUSH(crossings, count, (crossing){box->v1, NULL});
    qsort(crossings, (size_t)count - 1, sizeof *crossings, bt_compare_reals);
    const piece *floor = NULL;
    for (int k = 0; k < count; k++) {
        const piece *p = crossings[k].source, *side = p && !p->is_on_border ? p : NULL;
        if (is_inside && (!p || !p->is_floor) && crossings[k].v - start > SLIVER * (box->v1 - box->v0))
            BT_TRY(add_trapezoid(work, box, floor, side, a, b, error));
        is_inside = p && p->is_floor;
        floor = side;
        start = crossings[k].v;
    }
    return BT_OK;
}

/* Where the face's outline in a cell can change: at the ends of its pieces, and where the cover from below changes. */
static bt_status strip_breaks(const cell *box, const piece *column, int first, int end, bt_arena *arena,
                              double **breaks, int *count, bt_error *error)
{
    double margin = SLIVER * (box->u1 - box->u0);
    BT_PUSH(*breaks, *count, box->u0);
    BT_PUSH(*breaks, *count, box->u1);
    for (int k = 0; k < 2 * end; k++) {
        const piece *p = &column[k / 2];
        double u = p->u[k % 2 ? p->order - 1 : 0];
        if (u > box->u0 + margin && u < box->u1 - margin &&
            (k / 2 >= first || is_covered(column, first, u - margin) != is_covered(column, first, u + margin)))
            BT_PUSH(*breaks, *count, u);
    }
    qsort(*breaks, (size_t)*count, sizeof **breaks, bt_compare_reals);
    return BT_OK;
}

/* Whether a cell that no piece crosses lies in the face. */
static int is_whole(const cell *box, const piece *column, int first, int end)
{
    while (first < end && column[first].v[0] < (box->v0 + box->v1) / 2)
        first++;
    return is_covered(column, first, box->u0 + 0.4387 * (box->u1 - box->u0)); /* not at a likely end of a piece */
}

typedef struct {
    double *weighted[4]; /* x, y, z times the weights, and the weights */
    bezier_matrix in_u, *in_v;
    double *breaks; /* of the strips of the last cell */
    int break_count, is_stale;
} sweep;

static bt_status add_cell(untrimmer *work, sweep *state, int span_u, int span_v, const piece *column, int first,
                          int end, bt_error *error)
{
    const bt_surface *surface = work->surface;
    cell box;
    box.order_u = surface->u.order;
    box.order_v = surface->v.order;
    box.is_rational = surface->w != NULL;
    box.u0 = surface->u.t[span_u];
    box.u1 = surface->u.t[span_u + 1];
    box.v0 = surface->v.t[span_v];
    box.v1 = surface->v.t[span_v + 1];
    if (state->is_stale || end > first) {
        state->breaks = NULL;
        state->break_count = 0;
        BT_TRY(strip_breaks(&box, column, first, end, &work->scratch, &state->breaks, &state->break_count, error));
    }
    state->is_stale = end > first;
    int is_crossed = state->break_count > 2;
    for (int k = first; k < end; k++)
        is_crossed |= !column[k].is_on_border;
    if (!is_crossed && end - first < 2 && !is_whole(&box, column, first, end))
        return BT_OK;
    double *targets[4] = {box.c[0], box.c[1], box.c[2], box.c[3]};
    int is_exact = !is_crossed && !box.is_rational && end - first < 2;
    if (is_exact) {
        BT_TRY(bt_patch_append(work->patches, box.order_u, box.order_v, work->face, work->arena, error));
        const bt_patch *patch = &work->patches->items[work->patches->count - 1];
        memcpy(targets, (double *[]){patch->x, patch->y, patch->z}, 3 * sizeof *targets);
    }
    for (int d = 0; d < 3 + box.is_rational; d++)
        cell_from_matrices(surface, state->weighted[d], span_u, span_v, state->in_u, state->in_v[span_v], targets[d]);
    for (int k = 0; !is_exact && k + 1 < state->break_count; k++)
        if (state->breaks[k + 1] - state->breaks[k] > SLIVER * (box.u1 - box.u0))
            BT_TRY(add_strip(work, &box, column, first, end, state->breaks[k], state->breaks[k + 1], error));
    return BT_OK;
}

static bt_status start_sweep(const bt_surface *surface, bt_arena *arena, sweep *state, bt_error *error)
{
    *state = (sweep){.weighted = {surface->x, surface->y, surface->z, surface->w}};
    for (int d = 0; d < 3 && surface->w; d++) {
        BT_CLONE(state->weighted[d], state->weighted[d], surface->u.count * surface->v.count);
        for (int k = 0; k < surface->u.count * surface->v.count; k++)
            state->weighted[d][k] *= surface->w[k];
    }
    BT_NEW(state->in_v, surface->v.count);
    for (int span = surface->v.order - 1; span < surface->v.count; span++)
        if (surface->v.t[span] < surface->v.t[span + 1])
            bt_span_to_bezier(&surface->v, span, state->in_v[span]);
    return BT_OK;
}

static bt_status untrim(untrimmer *work, const bt_face *face, bt_error *error)
{
    const bt_surface *surface = work->surface;
    for (int l = 0; l < face->loop_count; l++)
        for (int t = 0; t < face->loops[l].count; t++)
            BT_TRY(split_trim(work, &face->loops[l].trims[t], error));
    if (!work->pieces)
        return BT_OK;
    qsort(work->pieces, (size_t)work->piece_count, sizeof *work->pieces, compare_pieces);
    sweep state;
    BT_TRY(start_sweep(surface, &work->scratch, &state, error));
    for (const piece *column = work->pieces, *stop = column + work->piece_count; column < stop;) {
        int span_u = column->span_u, end = 0;
        bt_span_to_bezier(&surface->u, span_u, state.in_u);
        state.is_stale = 1;
        for (int span_v = column->span_v; column + end < stop && column[end].span_u == span_u; span_v++) {
            int first = end;
            while (column + end < stop && column[end].span_u == span_u && column[end].span_v == span_v)
                end++;
            if (surface->v.t[span_v] < surface->v.t[span_v + 1])
                BT_TRY(add_cell(work, &state, span_u, span_v, column, first, end, error));
        }
        column += end;
    }
    return BT_OK;
}

bt_status bt_untrim_face(const bt_face *face, int index, double tolerance, bt_arena *arena, bt_patches *patches,
                         bt_error *error)
{
    untrimmer work = {&face->surface, index, tolerance, patches, arena, {0}, 0, NULL};
    bt_status status = untrim(&work, face, error);
    bt_arena_free(&work.scratch);
    return status;
}
