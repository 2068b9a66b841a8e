#include "pipeline/commands/command.h"

const bt_command bt_command_converge = {.name = "converge", .purpose = ""};
