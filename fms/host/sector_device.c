#include "fms/host/sector_device.h"

#include <string.h>

static uint8_t *locate(const struct sector_array *array, unsigned sector)
{
    return array->bytes + (size_t)(sector - 1) * array->sector_size;
}

static bool array_read(void *context, unsigned sector, uint8_t *bytes)
{
    const struct sector_array *array = context;
    memcpy(bytes, locate(array, sector), array->sector_size);
    return true;
}

static bool array_write(void *context, unsigned sector, const uint8_t *bytes)
{
    const struct sector_array *array = context;
    memcpy(locate(array, sector), bytes, array->sector_size);
    return true;
}

struct sector_device sector_array_device(struct sector_array *array)
{
    return (struct sector_device){array, array->sector_count, array->sector_size, array_read, array_write};
}
