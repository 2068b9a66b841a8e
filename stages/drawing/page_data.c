/* What the page's scripts read: the mesh, the three plans as the text of their .dat files, and the form. */
#include "formats/write/plan.h"
#include "stages/drawing/page.h"
#include "stages/kernels/evaluate.h"
#include "stages/kernels/mesh.h"

#include <endian.h>
#include <glib.h>
#include <string.h>

static const double VIEW_TOLERANCE = 4e-5; /* of the length: far under a pixel, for the sake of the curvature */
enum { MOST_TRIANGLES = 50000 /* of one side: about 1.8 MB */, ATTEMPTS = 4 };

/* Leaves the mesh empty if the hull has none: the rest of the report is still worth having. */
static bt_status mesh_for_view(const bt_report *report, bt_arena *arena, bt_mesh *mesh, bt_error *error)
{
    double tolerance = VIEW_TOLERANCE * report->body->size;
    bt_mark mark = bt_arena_mark(arena);
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
        bt_arena_rewind(arena, mark);
        bt_status status = bt_mesh_hull(report->hull, tolerance, arena, mesh, error);
        if (status == BT_SYSTEM)
            return status;
        if (status == BT_OK && mesh->triangle_count <= 2 * MOST_TRIANGLES)
            return BT_OK;
        tolerance *= 3;
    }
    *mesh = (bt_mesh){0};
    return BT_OK;
}

static void put_word(bt_buffer *out, uint32_t word)
{
    word = htole32(word);
    bt_put(out, &word, sizeof word);
}

static void put_float(bt_buffer *out, double value)
{
    float single = isfinite(value) ? (float)bt_clamp(value, -1e30, 1e30) : 0;
    uint32_t word;
    memcpy(&word, &single, sizeof word);
    put_word(out, word);
}

/* Seven floats: the point, the normal and the Gaussian curvature. Where a row collapses to a point they are taken from
 * a little way into the triangle. */
static void put_vertex(bt_buffer *out, const bt_surface *surface, bt_vec point, double uv[3][2], int corner)
{
    const double inward = 1e-3;
    double at[2];
    for (int k = 0; k < 2; k++)
        at[k] = uv[corner][k] + inward * ((uv[0][k] + uv[1][k] + uv[2][k]) / 3 - uv[corner][k]);
    bt_surface_jet jet = bt_surface_at(surface, at[0], at[1], 2);
    bt_vec normal = bt_outward(&jet), area = bt_cross(jet.u, jet.v);
    double gauss =
        (bt_dot(jet.uu, normal) * bt_dot(jet.vv, normal) - pow(bt_dot(jet.uv, normal), 2)) / bt_dot(area, area);
    double values[] = {point.x, point.y, point.z, normal.x, normal.y, normal.z, gauss};
    for (int k = 0; k < BT_LENGTH(values); k++)
        put_float(out, values[k]);
}

/* Frees the buffer. */
static json_t *base64(bt_buffer *bytes)
{
    bt_buffer text = {0};
    char *room = bytes->failed ? NULL : bt_buffer_extend(&text, bytes->size / 3 * 4 + 12);
    json_t *value = NULL;
    if (room) {
        gint state = 0, saved = 0;
        size_t size =
            bytes->size ? g_base64_encode_step((guchar *)bytes->bytes, bytes->size, FALSE, room, &state, &saved) : 0;
        value = json_stringn_nocheck(room, size + g_base64_encode_close(FALSE, room + size, &state, &saved));
    }
    bt_buffer_free(&text);
    bt_buffer_free(bytes);
    return value;
}

/* The port side. A vertex stands once for each face that it is on, so that knuckles stay sharp. */
static bt_status add_mesh(const bt_report *report, bt_arena *arena, json_t *data, bt_error *error)
{
    bt_mesh mesh;
    int *last_face, *index, count = 0; /* last_face holds an index + 1 */
    BT_TRY(mesh_for_view(report, arena, &mesh, error));
    BT_NEW(last_face, mesh.vertex_count);
    BT_NEW(index, mesh.vertex_count);
    bt_buffer vertices = {0}, triangles = {0};
    for (int t = 0; t < mesh.triangle_count / 2; t++) {
        for (int corner = 0; corner < 3; corner++) {
            int v = mesh.triangles[t][corner];
            if (last_face[v] != mesh.faces[t] + 1) {
                put_vertex(&vertices, &report->hull->faces[mesh.faces[t]].surface, mesh.vertices[v], mesh.uv[t],
                           corner);
                last_face[v] = mesh.faces[t] + 1;
                index[v] = count++;
            }
            put_word(&triangles, (uint32_t)index[v]);
        }
    }
    return bt_json_set(data, "mesh",
                       json_pack("{so so}", "vertices", base64(&vertices), "triangles", base64(&triangles)), error);
}

static bt_status add_plans(const bt_drawing *drawing, bt_arena *arena, json_t *data, bt_error *error)
{
    BT_TRY(bt_json_set(data, "plans", json_object(), error));
    for (bt_plan_kind kind = 0; kind < BT_PLAN_COUNT; kind++) {
        bt_plan_file plan;
        bt_buffer text = {0};
        BT_TRY(bt_plan_of(drawing, kind, arena, &plan, error));
        bt_write_plan(&text, &plan);
        json_t *value = text.failed ? NULL : bt_json_text(text.bytes);
        bt_buffer_free(&text);
        BT_TRY(bt_json_set(json_object_get(data, "plans"), bt_plan_names[kind], value, error));
    }
    return BT_OK;
}

static json_t *json_of_node(const bt_node *node)
{
    if (node->kind == BT_NODE_NULL || node->kind == BT_NODE_TEXT)
        return bt_json_text(node->kind == BT_NODE_TEXT ? node->text : NULL);
    json_t *value = node->kind == BT_NODE_LIST ? json_array() : json_object();
    for (const bt_node *item = node->items; item < node->items + node->count; item++) {
        if (node->kind == BT_NODE_LIST ? json_array_append_new(value, json_of_node(item))
                                       : json_object_set_new(value, item->key, json_of_node(item))) {
            json_decref(value);
            return NULL;
        }
    }
    return value;
}

static bt_status add_form(const bt_report *report, json_t *data, bt_error *error)
{
    const bt_form *form = report->form;
    return bt_json_set(data, "form",
                       json_pack("{sf so so so}", "cm", form->cm, "area_curve",
                                 bt_json_record(&bt_basic_curve_schema, &form->area_curve), "waterline",
                                 bt_json_record(&bt_basic_curve_schema, &form->waterline), "config",
                                 json_of_node(report->config)),
                       error);
}

bt_status bt_page_data(const bt_report *report, bt_arena *arena, json_t *data, bt_error *error)
{
    BT_TRY(bt_json_set(data, "draft", bt_json_number(report->drawing->particulars->draft), error));
    BT_TRY(bt_json_set(data, "is_blended", json_boolean(report->blended != NULL), error));
    BT_TRY(add_mesh(report, arena, data, error));
    BT_TRY(add_plans(report->drawing, arena, data, error));
    return report->form ? add_form(report, data, error) : BT_OK;
}
