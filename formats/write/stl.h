/* STL, in metres and single precision. */
#pragma once

#include "formats/data/buffer.h"
#include "formats/data/hull.h"
#include "formats/data/mesh.h"

/* name goes into the header. */
void bt_write_stl(bt_buffer *out, const bt_mesh *mesh, const char *name);
