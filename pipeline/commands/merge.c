#include "pipeline/commands/command.h"

const bt_command bt_command_merge = {.name = "merge", .purpose = ""};
