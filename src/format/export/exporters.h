/* The table of exporters. */
#ifndef NBEDIT_FORMAT_EXPORT_EXPORTERS_H
#define NBEDIT_FORMAT_EXPORT_EXPORTERS_H

#include "format/export/exporter.h"

enum { MOST_EXPORTERS = 31 };

/* Ends with NULL. */
extern const Exporter *const exporters[];

/* In the table's order. They end with NULL. */
typedef struct {
    const char *of[MOST_EXPORTERS + 1];
} ExporterNames;
ExporterNames exporter_names(void);

/* The error lists them. */
bool exporter_find(Bytes name, const Exporter **exporter, Error *error);

/* The one that a file name's extension stands for, or NULL. */
const Exporter *exporter_of_name(const char *file_name);

#endif
