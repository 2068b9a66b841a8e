#include "pipeline/commands/command.h"

#include "pipeline/archive.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

const char *bt_archive_path(const char *input, bt_arena *arena)
{
    struct stat facts;
    const char *ending = strrchr(input, '.');
    if (stat(input, &facts) == 0 && S_ISDIR(facts.st_mode))
        return bt_format(arena, "%s/%s", input, BT_ARCHIVE_NAME);
    return ending && strcmp(ending, ".h5") == 0 ? input : NULL;
}

bt_status bt_arguments_config(const bt_arguments *arguments, bt_arena *arena, bt_config *config, bt_error *error)
{
    const char *archive = bt_archive_path(arguments->input, arena);
    BT_TRY(archive ? bt_archive_config(archive, arena, config, error)
                   : bt_config_open(arguments->input, arena, config, error));
    for (int i = 0; i < arguments->setting_count; i++) {
        char *value = bt_format(arena, "%s", arguments->settings[i]);
        if (!value)
            return BT_NO_MEMORY(error);
        const char *key = strsep(&value, "=");
        if (!value || !*key)
            return BT_FAIL(error, BT_BAD_INPUT, "--set %s: write it as key=value, such as hull.draft=10.8.",
                           arguments->settings[i]);
        BT_TRY(bt_config_set(config, key, value, arena, error));
    }
    return bt_config_resolve(config, arena, error);
}

const char *bt_arguments_output(const bt_arguments *arguments, bt_arena *arena)
{
    if (arguments->flags[BT_FLAG_OUTPUT])
        return arguments->flags[BT_FLAG_OUTPUT];
    const char *archive = bt_archive_path(arguments->input, arena), *name = basename(arguments->input);
    if (archive)
        return strchr(archive, '/') ? bt_format(arena, "%.*s", (int)(strrchr(archive, '/') - archive), archive) : ".";
    const char *ending = *name ? strrchr(name + 1, '.') : NULL;
    return bt_format(arena, "out/%.*s", (int)(ending ? (size_t)(ending - name) : strlen(name)), name);
}

bt_status bt_print(bt_buffer *text, bt_error *error)
{
    bt_status status = text->failed ? BT_NO_MEMORY(error) : BT_OK;
    if (status == BT_OK && text->size &&
        (fwrite(text->bytes, 1, text->size, stdout) != text->size || fflush(stdout) != 0))
        status = BT_FAIL(error, BT_SYSTEM, "standard output: %s.", strerror(errno));
    bt_buffer_free(text);
    return status;
}

void bt_print_warnings(const bt_notes *warnings)
{
    for (int i = 0; i < warnings->count; i++)
        fprintf(stderr, "warning: %s\n", warnings->lines[i]);
}
