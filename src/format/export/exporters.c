#include "format/export/exporters.h"

#include "base/nearest.h"

extern const Exporter snbt_exporter, norbert_exporter, json_exporter, typed_json_exporter,
    text_exporter, raw_exporter, nbt_exporter, midi_exporter, wav_exporter, ogg_exporter,
    flac_exporter, mp3_exporter, datapack_exporter, structure_exporter, schem_exporter,
    png_exporter;

const Exporter *const exporters[] = {
    &snbt_exporter,
    &norbert_exporter,
    &json_exporter,
    &typed_json_exporter,
    &text_exporter,
    &raw_exporter,
    &nbt_exporter,
    &midi_exporter,
    &wav_exporter,
    &ogg_exporter,
    &flac_exporter,
    &mp3_exporter,
    &datapack_exporter,
    &structure_exporter,
    &schem_exporter,
    &png_exporter,
    NULL,
};
_Static_assert(COUNT_OF(exporters) <= MOST_EXPORTERS + 1, "ExporterNames must hold them all");

ExporterNames exporter_names(void)
{
    ExporterNames names = {{0}};
    for (size_t i = 0; exporters[i]; i++)
        names.of[i] = exporters[i]->name;
    return names;
}

bool exporter_find(Bytes name, const Exporter **exporter, Error *error)
{
    int index = 0;
    const bool ok = nearest_choose(name, exporter_names().of, &index, error);
    *exporter = ok ? exporters[index] : NULL;
    return ok;
}

const Exporter *exporter_of_name(const char *file_name)
{
    const char *dot = strrchr(file_name, '.');
    for (size_t i = 0; dot && exporters[i]; i++)
        if (exporters[i]->extension &&
            bytes_are_caseless(bytes_of(dot + 1), exporters[i]->extension))
            return exporters[i];
    return NULL;
}
