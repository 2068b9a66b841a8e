#include "formats/read/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bt_status read_stream(FILE *stream, const char *path, size_t limit, bt_arena *arena, bt_bytes *file,
                             bt_error *error)
{
    struct stat facts;
    if (fstat(fileno(stream), &facts) != 0 || !S_ISREG(facts.st_mode))
        return BT_FAIL(error, BT_BAD_INPUT, "%s: not a regular file. Give the path of a file.", path);
    if ((size_t)facts.st_size > limit)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: larger than the limit of %zu MB.", path, limit >> 20U);
    file->size = (size_t)facts.st_size;
    BT_NEW(file->bytes, file->size + 1);
    if (fread(file->bytes, 1, file->size, stream) != file->size)
        return BT_FAIL(error, BT_SYSTEM, "%s: could not be read to its end.", path);
    return BT_OK;
}

bt_status bt_read_file(const char *path, size_t limit, bt_arena *arena, bt_bytes *file, bt_error *error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return BT_FAIL(error, errno == ENOMEM ? BT_SYSTEM : BT_BAD_INPUT, "%s: %s. Check the path.", path,
                       strerror(errno));
    bt_status status = read_stream(stream, path, limit, arena, file, error);
    fclose(stream);
    return status;
}
