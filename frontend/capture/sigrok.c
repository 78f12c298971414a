/* A sigrok session (.sr), as PulseView and sigrok-cli save it: a zip archive. Its "metadata" names the probes
 * and the rate, and the samples are in "logic-1", or in "logic-1-1", "logic-1-2" and so on. A sample is
 * `unitsize` bytes, with probe 1 in the lowest bit of the first. */
#include "frontend/capture/reader.h"
#include "frontend/host/zip_library.h"
#include "rig/text/decode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ARCHIVE ((size_t)1 << 30)
#define MAX_UNPACKED (INT64_C(16) << 30)
enum { MAX_METADATA = 1 << 16, MAX_UNIT = PROBES_UNNAMED / 8, PIECE_SIZE = 1 << 16, STRIDE = 256 };

struct session {
    uint8_t *bytes; /* the whole archive, since its directory is at the end */
    size_t size, room;
    struct probes *probes;
    char member[CAPTURE_MAX_WORD + 1];
    double rate;
    size_t unit;
    int probe_of_bit[PROBES_UNNAMED];
    uint64_t heard, levels; /* by bit */
    int64_t samples;
    size_t held; /* the bytes of a sample that the last piece ended in */
    uint8_t piece[PIECE_SIZE];
};

static bool sigrok_feed(void *state, struct probes *probes, const uint8_t *bytes, size_t size,
                        struct error *error)
{
    struct session *session = state;
    session->probes = probes;
    if (size > MAX_ARCHIVE - session->size)
        return error_set(error,
                         "the session is above the limit of 1 GiB; save a part of it, or no analog channels");
    if (session->size + size > session->room) {
        size_t room = 2 * (session->size + size);
        uint8_t *larger = realloc(session->bytes, room);
        if (!larger)
            return error_set(error, "out of memory");
        session->bytes = larger;
        session->room = room;
    }
    memcpy(session->bytes + session->size, bytes, size);
    session->size += size;
    return true;
}

static bool damaged(const char *cause, struct error *error)
{
    return error_set(error, "the session is damaged (%s); save it again", cause);
}

static void take_setting(struct session *session, const char *key, const char *value)
{
    char *end = NULL;
    long number = strncmp(key, "probe", 5) == 0 ? strtol(key + 5, &end, 10) : 0;
    if (number >= 1 && number <= PROBES_UNNAMED && !*end && !(session->heard >> (number - 1) & 1)) {
        session->heard |= UINT64_C(1) << (number - 1);
        session->probe_of_bit[number - 1] = probes_add(session->probes, -1, value, value);
    } else if (strcmp(key, "capturefile") == 0) {
        snprintf(session->member, sizeof session->member, "%s", value);
    } else if (strcmp(key, "samplerate") == 0) {
        session->rate = capture_parse_rate(value);
    } else if (strcmp(key, "unitsize") == 0) {
        session->unit = strtoul(value, NULL, 10);
    }
}

/* Only the first device with logic channels is read. */
static bool read_metadata(struct session *session, zip_t *archive, struct error *error)
{
    zip_file_t *file = libzip.zip_fopen(archive, "metadata", 0);
    if (!file)
        return error_set(error, "the archive is no sigrok session; export the capture as CSV or VCD");
    zip_int64_t size = libzip.zip_fread(file, session->piece, MAX_METADATA);
    libzip.zip_fclose(file);
    char *text = size > 0 && size < MAX_METADATA ? text_decode(session->piece, (size_t)size, error) : NULL;
    if (!text)
        return damaged("its metadata is no text of up to 64 KiB", error);
    for (char *cursor = text, *line;
         (line = text_next_line(&cursor)) && !(*line == '[' && *session->member);) {
        char *equals = strchr(line, '=');
        if (equals) {
            *equals = '\0';
            take_setting(session, text_trim(line), text_trim(equals + 1));
        }
    }
    free(text);
    if (!*session->member || !session->heard)
        return error_set(error, "the session has no logic channels; capture the wires as logic, not analog");
    if (session->unit < 1 || session->unit > MAX_UNIT)
        return error_set(error, "the session's unitsize is not from 1 to %d; capture at most 64 channels",
                         MAX_UNIT);
    session->rate = probes_sample_rate(session->probes, session->rate, error);
    return session->rate > 0 && probes_begin(session->probes, error);
}

static bool take_sample(struct session *session, const uint8_t *bytes, struct error *error)
{
    uint64_t levels = 0;
    for (size_t i = 0; i < session->unit; i++)
        levels |= (uint64_t)bytes[i] << 8 * i;
    uint64_t changed = (session->samples ? levels ^ session->levels : UINT64_MAX) & session->heard;
    bool good =
        !changed || probes_advance(session->probes, (double)session->samples * 1e9 / session->rate, error);
    for (int bit = 0; good && changed; bit++, changed >>= 1)
        if (changed & 1)
            good = probes_set(session->probes, session->probe_of_bit[bit],
                              levels >> bit & 1 ? PROBE_HIGH : PROBE_LOW, error);
    session->levels = levels;
    session->samples++;
    return good;
}

/* Nearly every sample is the one before it, so they are compared a stride at a time. */
static bool take_piece(struct session *session, size_t size, struct error *error)
{
    size_t unit = session->unit, stride = STRIDE * unit, at = 0;
    const uint8_t *bytes = session->piece;
    while (at + unit <= size) {
        if (at && at + stride <= size && memcmp(bytes + at - unit, bytes + at, stride) == 0) {
            session->samples += STRIDE;
            at += stride;
            continue;
        }
        for (size_t end = at + stride; at < end && at + unit <= size; at += unit)
            if (!take_sample(session, bytes + at, error))
                return false;
    }
    session->held = size - at;
    memmove(session->piece, bytes + at, session->held);
    return session->samples * (int64_t)unit <= MAX_UNPACKED ||
           error_set(error, "the samples are above the limit of 16 GiB; capture at a lower rate");
}

static bool read_member(struct session *session, zip_t *archive, const char *name, struct error *error)
{
    zip_file_t *file = libzip.zip_fopen(archive, name, 0);
    if (!file)
        return damaged(libzip.zip_strerror(archive), error);
    bool good = true;
    for (zip_int64_t size;
         good && (size = libzip.zip_fread(file, session->piece + session->held, PIECE_SIZE - session->held));)
        good = size > 0 ? take_piece(session, session->held + (size_t)size, error)
                        : damaged(libzip.zip_file_strerror(file), error);
    libzip.zip_fclose(file);
    return good;
}

static bool read_samples(struct session *session, zip_t *archive, struct error *error)
{
    if (libzip.zip_name_locate(archive, session->member, 0) >= 0)
        return read_member(session, archive, session->member, error);
    for (int chunk = 1;; chunk++) {
        char name[sizeof session->member + 16];
        snprintf(name, sizeof name, "%s-%d", session->member, chunk);
        if (libzip.zip_name_locate(archive, name, 0) < 0)
            return chunk > 1 || damaged("it has no samples", error);
        if (!read_member(session, archive, name, error))
            return false;
    }
}

static bool sigrok_finish(void *state, struct probes *probes, struct error *error)
{
    struct session *session = state;
    if (!zip_library_load(error))
        return false;
    zip_error_t problem;
    libzip.zip_error_init(&problem);
    zip_source_t *source = libzip.zip_source_buffer_create(session->bytes, session->size, 0, &problem);
    zip_t *archive = source ? libzip.zip_open_from_source(source, ZIP_RDONLY, &problem) : NULL;
    bool good = archive ? read_metadata(session, archive, error) && read_samples(session, archive, error)
                        : damaged(libzip.zip_error_strerror(&problem), error);
    if (archive)
        libzip.zip_discard(archive);
    else
        libzip.zip_source_free(source);
    libzip.zip_error_fini(&problem);
    return good && probes_advance(probes, (double)session->samples * 1e9 / session->rate, error);
}

static void sigrok_release(void *state)
{
    free(((struct session *)state)->bytes);
}

const struct capture_reader capture_sigrok = {sizeof(struct session), sigrok_feed, sigrok_finish,
                                              sigrok_release};
