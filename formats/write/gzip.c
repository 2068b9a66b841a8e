#include "formats/write/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, CHUNK_BYTES = 1 << 15 };

void bt_gzip(bt_buffer *content)
{
    bt_buffer packed = {0};
    z_stream stream = {.next_in = (const Bytef *)content->bytes};
    int status = content->failed ? Z_MEM_ERROR
                                 : deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                                                MEMORY_LEVEL, Z_DEFAULT_STRATEGY);
    while (status == Z_OK) {
        Bytef chunk[CHUNK_BYTES];
        size_t left = content->size - stream.total_in;
        stream.avail_in = left < CHUNK_BYTES ? (uInt)left : CHUNK_BYTES;
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = deflate(&stream, left <= CHUNK_BYTES ? Z_FINISH : Z_NO_FLUSH);
        bt_put(&packed, chunk, sizeof chunk - stream.avail_out);
    }
    deflateEnd(&stream);
    packed.failed |= status != Z_STREAM_END;
    bt_buffer_free(content);
    *content = packed;
}
