/* libFuzzer's entry points. FUZZ_TARGET names the target, and its seeds are written to the folder FUZZ_SEEDS.
 */
#include "frontend/host/file.h"
#include "tests/fuzz/support/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct fuzz_target *target;

static void write_seed(const uint8_t *bytes, size_t size)
{
    static int number;
    char path[1024];
    struct error error;
    snprintf(path, sizeof path, "%s/seed-%d", getenv("FUZZ_SEEDS"), ++number);
    if (!file_replace(path, bytes, size, &error)) {
        fprintf(stderr, "%s\n", error.text);
        exit(2);
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    (void)count;
    (void)arguments;
    const char *name = getenv("FUZZ_TARGET");
    for (int i = 0; name && i < fuzz_target_count; i++)
        if (strcmp(name, fuzz_targets[i]->name) == 0)
            target = fuzz_targets[i];
    if (!target) {
        fputs("set FUZZ_TARGET to one of:", stderr);
        for (int i = 0; i < fuzz_target_count; i++)
            fprintf(stderr, " %s", fuzz_targets[i]->name);
        fputs("\n", stderr);
        exit(2);
    }
    if (getenv("FUZZ_SEEDS"))
        target->make_seeds(write_seed);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    target->run(bytes, size);
    return 0;
}
