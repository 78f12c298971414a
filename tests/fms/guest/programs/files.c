/* For cl65: uses files through the C library, and prints what it finds. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

static char written[1000], found[sizeof written + 1];

static int write_file(const char *name, const char *mode, const char *bytes, size_t size)
{
    FILE *file = fopen(name, mode);
    size_t count;
    if (!file)
        return 0;
    count = fwrite(bytes, 1, size, file);
    return fclose(file) == 0 && count == size;
}

static int holds_what_was_written(const char *name)
{
    FILE *file = fopen(name, "rb");
    size_t count;
    if (!file)
        return 0;
    count = fread(found, 1, sizeof found, file);
    fclose(file);
    return count == sizeof written && memcmp(found, written, count) == 0;
}

static void list_files(void)
{
    DIR *directory = opendir("D1:*.*");
    const struct dirent *entry;
    if (!directory)
        return;
    while ((entry = readdir(directory)) != NULL)
        printf("LISTED %s\n", entry->d_name);
    closedir(directory);
}

int main(void)
{
    size_t i;
    for (i = 0; i < sizeof written; i++)
        written[i] = (char)(i * 7);
    printf("WRITE %d\n", write_file("first.dat", "wb", written, 300));
    printf("APPEND %d\n", write_file("first.dat", "ab", written + 300, sizeof written - 300));
    printf("RENAME %d\n", rename("first.dat", "kept.dat") == 0);
    printf("COMPARE %d\n", holds_what_was_written("kept.dat"));
    printf("REMOVE %d\n", write_file("gone.dat", "wb", written, 10) && remove("gone.dat") == 0);
    printf("MISSING %d\n", !holds_what_was_written("gone.dat") && errno == ENOENT);
    list_files();
    puts("FINISHED");
    return 0;
}
