#include "formats/write/stl.h"

#include <endian.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { HEADER_BYTES = 80, RECORD_BYTES = 50 };

/* The normal and the three corners. The normal is that of the corners as they are rounded. */
static void facet_of(const bt_mesh *mesh, int triangle, float values[4][3])
{
    bt_vec corners[3];
    for (int k = 0; k < 3; k++) {
        bt_vec point = mesh->vertices[mesh->triangles[triangle][k]];
        float *corner = values[k + 1];
        corner[0] = (float)point.x + 0.0F;
        corner[1] = (float)point.y + 0.0F;
        corner[2] = (float)point.z + 0.0F;
        corners[k] = (bt_vec){corner[0], corner[1], corner[2]};
    }
    bt_vec normal = bt_unit(bt_cross(bt_sub(corners[1], corners[0]), bt_sub(corners[2], corners[0])));
    values[0][0] = (float)normal.x;
    values[0][1] = (float)normal.y;
    values[0][2] = (float)normal.z;
}

static void put_word(char *at, const void *value)
{
    uint32_t word;
    memcpy(&word, value, sizeof word);
    word = htole32(word);
    memcpy(at, &word, sizeof word);
}

void bt_write_stl(bt_buffer *out, const bt_mesh *mesh, const char *name)
{
    size_t size = HEADER_BYTES + 4 + RECORD_BYTES * (size_t)mesh->triangle_count;
    char *at = bt_buffer_extend(out, size);
    if (!at)
        return;
    memset(at, 0, size);
    snprintf(at, HEADER_BYTES, "batten hull, metres: %s", name);
    put_word(at + HEADER_BYTES, &mesh->triangle_count);
    at += HEADER_BYTES + 4;
    for (int t = 0; t < mesh->triangle_count; t++, at += RECORD_BYTES) {
        float values[4][3];
        facet_of(mesh, t, values);
        for (int k = 0; k < 12; k++)
            put_word(at + 4 * k, &values[k / 3][k % 3]);
    }
}
