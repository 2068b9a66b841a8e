#include "formats/store/journal.h"

#include "formats/data/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    uint64_t size;
    bt_hash hash;
} frame;

static bt_status failed(const bt_journal *journal, bt_error *error)
{
    return BT_FAIL(error, BT_SYSTEM, "%s: %s. Put that right and run the same command again; it will resume.",
                   journal->path, strerror(errno));
}

bt_status bt_journal_open(bt_journal *journal, const char *path, int for_writing, bt_error *error)
{
    *journal = (bt_journal){path, open(path, O_CLOEXEC | (for_writing ? O_RDWR | O_CREAT : O_RDONLY), 0666), 0};
    if (journal->descriptor < 0)
        return failed(journal, error);
    if (for_writing && flock(journal->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return BT_FAIL(error, BT_SYSTEM, "%s: another run is computing this shard. Wait for it.", path);
    return BT_OK;
}

bt_status bt_journal_read(bt_journal *journal, bt_buffer *record, int *found, bt_error *error)
{
    frame head;
    struct stat facts;
    *found = 0;
    record->size = 0;
    ssize_t got = pread(journal->descriptor, &head, sizeof head, journal->position);
    if (got < 0 || fstat(journal->descriptor, &facts) != 0)
        return failed(journal, error);
    if (got < (ssize_t)sizeof head || !head.size || head.size > (uint64_t)(facts.st_size - journal->position - got))
        return BT_OK;
    if (!bt_buffer_extend(record, head.size))
        return BT_NO_MEMORY(error);
    if (pread(journal->descriptor, record->bytes, head.size, journal->position + got) != (ssize_t)head.size)
        return failed(journal, error);
    bt_hash hash = 0;
    bt_hash_bytes(&hash, record->bytes, record->size);
    *found = hash == head.hash;
    journal->position += *found ? got + (int64_t)head.size : 0;
    return BT_OK;
}

static int write_all(int descriptor, const char *bytes, size_t size, int64_t position)
{
    for (size_t done = 0; done < size;) {
        ssize_t step = pwrite(descriptor, bytes + done, size - done, position + (int64_t)done);
        if (step < 0 && errno != EINTR)
            return 0;
        done += step > 0 ? (size_t)step : 0;
    }
    return 1;
}

bt_status bt_journal_append(bt_journal *journal, const bt_buffer *record, bt_error *error)
{
    if (record->failed)
        return BT_NO_MEMORY(error);
    frame head = {record->size, 0};
    bt_hash_bytes(&head.hash, record->bytes, record->size);
    int64_t body = journal->position + (int64_t)sizeof head;
    if ((lseek(journal->descriptor, 0, SEEK_END) > journal->position &&
         ftruncate(journal->descriptor, journal->position) != 0) ||
        !write_all(journal->descriptor, (const char *)&head, sizeof head, journal->position) ||
        !write_all(journal->descriptor, record->bytes, record->size, body))
        return failed(journal, error);
    journal->position = body + (int64_t)record->size;
    return BT_OK;
}

bt_status bt_journal_flush(bt_journal *journal, bt_error *error)
{
    return fdatasync(journal->descriptor) == 0 ? BT_OK : failed(journal, error);
}

void bt_journal_close(bt_journal *journal)
{
    if (journal->descriptor >= 0)
        close(journal->descriptor);
    journal->descriptor = -1;
}
