#include "formats/store/h5.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 20, DEFLATE_LEVEL = 1, MAX_VALUES = 1 << 30 };

static bt_status cannot_store(const char *name, bt_error *error)
{
    return BT_FAIL(error, BT_SYSTEM, "HDF5 could not store %s, most likely for lack of memory.", name);
}

static hid_t timeless(hid_t kind)
{
    hid_t list = H5Pcreate(kind);
    H5Pset_obj_track_times(list, 0);
    return list;
}

hid_t bt_h5_text_type(size_t width)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, width);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static bt_status set_attribute(hid_t object, const char *name, hid_t type, const void *value, bt_error *error)
{
    hid_t space = H5Screate(H5S_SCALAR), attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    int failed = H5Awrite(attribute, type, value) < 0;
    H5Aclose(attribute);
    H5Sclose(space);
    return failed ? cannot_store(name, error) : BT_OK;
}

bt_status bt_h5_set_text(hid_t object, const char *name, const char *text, bt_error *error)
{
    hid_t type = bt_h5_text_type(strlen(text) + 1);
    bt_status status = set_attribute(object, name, type, text, error);
    H5Tclose(type);
    return status;
}

bt_status bt_h5_set_integer(hid_t object, const char *name, uint64_t value, bt_error *error)
{
    return set_attribute(object, name, H5T_NATIVE_UINT64, &value, error);
}

static int get_attribute(hid_t object, const char *name, hid_t type, void *value)
{
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    int found = H5Sget_simple_extent_npoints(space) == 1 && H5Aread(attribute, type, value) >= 0;
    H5Sclose(space);
    H5Aclose(attribute);
    return found;
}

int bt_h5_get_text(hid_t object, const char *name, char *text, size_t size)
{
    hid_t type = bt_h5_text_type(size);
    int found = get_attribute(object, name, type, text);
    H5Tclose(type);
    text[found ? size - 1 : 0] = 0;
    return found;
}

int bt_h5_get_integer(hid_t object, const char *name, uint64_t *value)
{
    return get_attribute(object, name, H5T_NATIVE_UINT64, value);
}

static bt_status create(const char *name, int in_memory, const char *kind, hid_t *file, bt_error *error)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t creation = timeless(H5P_FILE_CREATE), access = H5Pcreate(H5P_FILE_ACCESS);
    int failed = H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110) < 0 || /* checksums on all metadata */
                 H5Pset_file_locking(access, 0, 1) < 0 ||
                 H5Pset_cache(access, 0, 1, 0, 1) < 0 || /* chunks come whole */
                 (in_memory && H5Pset_fapl_core(access, CHUNK_BYTES, 0) < 0);
    *file = failed ? -1 : H5Fcreate(name, H5F_ACC_TRUNC, creation, access);
    H5Pclose(creation);
    H5Pclose(access);
    if (*file < 0 && !in_memory)
        return BT_FAIL(error, BT_SYSTEM, "%s: could not be created. Make room, and run the same command again.", name);
    BT_TRY(bt_h5_set_text(*file, "format", kind, error));
    return bt_h5_set_integer(*file, "format_version", BT_FORMAT_VERSION, error);
}

bt_status bt_h5_create(const char *kind, hid_t *file, bt_error *error)
{
    char name[64];
    snprintf(name, sizeof name, "/dev/null/%p", (void *)file); /* unique among open files, and never a real one */
    return create(name, 1, kind, file, error);
}

bt_status bt_h5_create_at(const char *path, const char *kind, hid_t *file, bt_error *error)
{
    return create(path, 0, kind, file, error);
}

static uint32_t rotate(uint32_t word, unsigned bits)
{
    return word << bits | word >> (32 - bits);
}

/* HDF5 1.10 clears the superblock's "open" flags in an image but leaves the old checksum, so that the image does not
 * open. This writes it again: Jenkins's lookup3 over the 44 bytes of a version 3 superblock. */
static void seal_superblock(unsigned char *bytes)
{
    enum { LENGTH = 44 };
    static const unsigned mixing[] = {4, 6, 8, 16, 19, 4}, closing[] = {14, 11, 25, 16, 4, 14, 24};
    uint32_t state[3] = {0xdeadbeef + LENGTH, 0xdeadbeef + LENGTH, 0xdeadbeef + LENGTH};
    for (unsigned i = 0; i < LENGTH; i++) {
        state[i / 4 % 3] += (uint32_t)bytes[i] << (8 * (i % 4));
        for (int k = 0; i % 12 == 11 && k < BT_LENGTH(mixing); k++) {
            state[k % 3] = (state[k % 3] - state[(k + 2) % 3]) ^ rotate(state[(k + 2) % 3], mixing[k]);
            state[(k + 2) % 3] += state[(k + 1) % 3];
        }
    }
    for (int k = 0; k < BT_LENGTH(closing); k++)
        state[(k + 2) % 3] = (state[(k + 2) % 3] ^ state[(k + 1) % 3]) - rotate(state[(k + 1) % 3], closing[k]);
    for (unsigned i = 0; i < 4; i++)
        bytes[LENGTH + i] = (unsigned char)(state[2] >> (8 * i));
}

bt_status bt_h5_finish(hid_t file, bt_buffer *image, bt_error *error)
{
    ssize_t size = image && H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0 ? H5Fget_file_image(file, NULL, 0) : 0;
    char *bytes = size > 0 ? bt_buffer_extend(image, (size_t)size) : NULL;
    int failed = image && (!bytes || H5Fget_file_image(file, bytes, (size_t)size) != size);
    H5Fclose(file);
    if (bytes && !failed)
        seal_superblock((unsigned char *)bytes);
    return failed ? cannot_store("the file", error) : BT_OK;
}

bt_status bt_h5_open(const char *path, const char *kind, hid_t *file, bt_error *error)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    *file = -1;
    if (access(path, R_OK) != 0)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: %s. Check the path.", path, strerror(errno));
    hid_t list = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(list, 0, 1); /* files are replaced, never changed */
    hid_t opened = H5Fopen(path, H5F_ACC_RDONLY, list);
    H5Pclose(list);
    if (opened < 0)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: damaged, or not an HDF5 file.", path);
    char found[32];
    uint64_t version = 0;
    int is_ours = bt_h5_get_text(opened, "format", found, sizeof found) && strcmp(found, kind) == 0 &&
                  bt_h5_get_integer(opened, "format_version", &version);
    if (is_ours && version <= BT_FORMAT_VERSION) {
        *file = opened;
        return BT_OK;
    }
    H5Fclose(opened);
    if (!is_ours)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: damaged, or not a %s file.", path, kind);
    return BT_FAIL(error, BT_BAD_INPUT,
                   "%s: has format version %llu, newer than this batten's %d. Upgrade batten to read it.", path,
                   (unsigned long long)version, BT_FORMAT_VERSION);
}

hid_t bt_h5_new_group(hid_t parent, const char *name)
{
    hid_t creation = timeless(H5P_GROUP_CREATE), group = H5Gcreate2(parent, name, H5P_DEFAULT, creation, H5P_DEFAULT);
    H5Pclose(creation);
    return group;
}

hid_t bt_h5_new_dataset(hid_t group, const char *name, hid_t type, hid_t space, const hsize_t *chunk, const char *unit,
                        const char *help)
{
    bt_error ignored;
    hid_t creation = timeless(H5P_DATASET_CREATE);
    int failed = H5Pset_chunk(creation, H5Sget_simple_extent_ndims(space), chunk) < 0 ||
                 (H5Tget_class(type) != H5T_STRING && H5Pset_shuffle(creation) < 0) ||
                 H5Pset_deflate(creation, DEFLATE_LEVEL) < 0 || H5Pset_fletcher32(creation) < 0;
    hid_t dataset = H5Dcreate2(group, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    H5Pclose(creation);
    failed |= bt_h5_set_text(dataset, "units", unit ? unit : "1", &ignored) != BT_OK;
    failed |= help && bt_h5_set_text(dataset, "description", help, &ignored) != BT_OK;
    if (failed)
        H5Dclose(dataset);
    return failed ? -1 : dataset;
}

static bt_status write_dataset(hid_t group, const char *name, hid_t type, const void *values, size_t count,
                               const char *unit, const char *help, bt_error *error)
{
    size_t width = H5Tget_size(type);
    hsize_t length = count, most = count ? count : H5S_UNLIMITED, chunk = CHUNK_BYTES / (width ? width : 1) + 1;
    chunk = count < chunk ? count + !count : chunk;
    hid_t space = H5Screate_simple(1, &length, &most),
          dataset = bt_h5_new_dataset(group, name, type, space, &chunk, unit, help);
    int failed = count && H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0;
    failed |= H5Dclose(dataset) < 0;
    H5Sclose(space);
    return failed ? cannot_store(name, error) : BT_OK;
}

bt_status bt_h5_write(hid_t group, const char *name, bt_type type, const void *values, size_t count, const char *unit,
                      const char *help, bt_error *error)
{
    if (type != BT_TEXT)
        return write_dataset(group, name, type == BT_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT, values, count, unit,
                             help, error);
    const char *const *texts = values;
    size_t width = 1;
    for (size_t i = 0; i < count; i++)
        width = texts[i] && strlen(texts[i]) >= width ? strlen(texts[i]) + 1 : width;
    char *packed = calloc(count + 1, width);
    if (!packed)
        return BT_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        if (texts[i])
            memcpy(packed + i * width, texts[i], strlen(texts[i]) + 1);
    hid_t stored = bt_h5_text_type(width);
    bt_status status = write_dataset(group, name, stored, packed, count, unit, help, error);
    H5Tclose(stored);
    free(packed);
    return status;
}

static bt_status read_dataset(hid_t dataset, hid_t type, size_t count, bt_arena *arena, void **values, bt_error *error)
{
    size_t width = H5Tget_size(type);
    char *bytes;
    BT_NEW(bytes, count * width);
    if (count && H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes) < 0)
        return BT_BAD_INPUT;
    *values = bytes;
    if (H5Tget_class(type) != H5T_STRING)
        return BT_OK;
    const char **texts;
    BT_NEW(texts, count);
    for (size_t i = 0; i < count; i++) {
        bytes[(i + 1) * width - 1] = 0;
        texts[i] = bytes[i * width] ? bytes + i * width : NULL;
    }
    *values = texts;
    return BT_OK;
}

bt_status bt_h5_read(hid_t group, const char *name, bt_type type, bt_arena *arena, void **values, size_t *count,
                     bt_error *error)
{
    hid_t dataset = H5Dopen2(group, name, H5P_DEFAULT), space = H5Dget_space(dataset), stored = H5Dget_type(dataset);
    hid_t wanted = type == BT_TEXT ? bt_h5_text_type(H5Tget_size(stored) + 1)
                                   : H5Tcopy(type == BT_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT);
    hssize_t length = H5Sget_simple_extent_npoints(space);
    *count = (size_t)length;
    bt_status status = length < 0 || length > MAX_VALUES || wanted < 0
                           ? BT_BAD_INPUT
                           : read_dataset(dataset, wanted, *count, arena, values, error);
    H5Tclose(wanted);
    H5Tclose(stored);
    H5Sclose(space);
    H5Dclose(dataset);
    return status == BT_BAD_INPUT ? BT_FAIL(error, status, "dataset %s is missing or damaged", name) : status;
}
