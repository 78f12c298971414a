/* `siolab disk`: the tools that work on the files and sectors of an image. */
#ifndef FRONTEND_DISK_DISK_COMMAND_H
#define FRONTEND_DISK_DISK_COMMAND_H

/* argv[0] is "disk". Returns the exit status. */
int disk_command(int argc, char **argv);

#endif
