#include "audio/speaker.h"

#if HAVE_LIBAO

#include "audio/voice.h"

#include <ao/ao.h>
#include <fcntl.h>
#include <unistd.h>

Speaker *speaker_open(const char **reason)
{
    /* libao and ALSA report each device that they try on standard error. */
    const int messages = dup(STDERR_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (messages >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    ao_initialize();
    ao_sample_format format = {
        .bits = 16, .rate = SAMPLE_RATE, .channels = 2, .byte_format = AO_FMT_LITTLE};
    const int driver = ao_default_driver_id();
    Speaker *speaker = driver >= 0 ? ao_open_live(driver, &format, NULL) : NULL;
    if (!speaker) {
        *reason = "there is no sound device here";
        ao_shutdown();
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
    return ao_play(speaker, (char *)bytes, (uint_32)size) != 0;
}

void speaker_close(Speaker *speaker)
{
    ao_close(speaker);
    ao_shutdown();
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
