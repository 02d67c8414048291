#include "audio/speaker.h"

#if HAVE_LIBAO

#include "audio/voice.h"
#include "base/library.h"

#include <ao/ao.h>
#include <fcntl.h>
#include <unistd.h>

/* clang-format off */
#define AO_FUNCTIONS(EACH) \
    EACH(ao_, initialize) EACH(ao_, default_driver_id) EACH(ao_, open_live) \
    EACH(ao_, play) EACH(ao_, close) EACH(ao_, shutdown)
/* clang-format on */

static LIBRARY_TABLE(AO_FUNCTIONS) ao;
DEFINE_LIBRARY_LOADER(load_ao, ao, AO_FUNCTIONS, "libao.so.4", "libao.4.dylib")

Speaker *speaker_open(const char **reason)
{
    if (!load_ao()) {
        *reason = "libao is not installed";
        return NULL;
    }
    /* libao and ALSA report each device that they try on standard error. */
    const int messages = dup(STDERR_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (messages >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    ao.initialize();
    ao_sample_format format = {
        .bits = 16, .rate = SAMPLE_RATE, .channels = 2, .byte_format = AO_FMT_LITTLE};
    const int driver = ao.default_driver_id();
    Speaker *speaker = driver >= 0 ? ao.open_live(driver, &format, NULL) : NULL;
    if (!speaker) {
        *reason = "there is no sound device here";
        ao.shutdown();
    }
    if (messages >= 0) {
        dup2(messages, STDERR_FILENO);
        close(messages);
    }
    if (nowhere >= 0)
        close(nowhere);
    return speaker;
}

bool speaker_play(Speaker *speaker, uint8_t *bytes, size_t size)
{
    return ao.play(speaker, (char *)bytes, (uint_32)size) != 0;
}

void speaker_close(Speaker *speaker)
{
    ao.close(speaker);
    ao.shutdown();
}

#else

Speaker *speaker_open(const char **reason)
{
    *reason = "this nbedit was built without libao";
    return NULL;
}

/* No speaker is ever opened, so neither is ever called. */
bool speaker_play(Speaker *speaker, uint8_t *bytes, size_t size)
{
    (void)speaker, (void)bytes, (void)size;
    return false;
}

void speaker_close(Speaker *speaker)
{
    (void)speaker;
}

#endif
