/* gzip, with no name or time in its header. */
#pragma once

#include "formats/data/buffer.h"

/* Replaces the content with its packed form, or leaves the buffer failed. */
void bt_gzip(bt_buffer *content);
