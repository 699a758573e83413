/* dscdec's command line. */
#ifndef DSCDEC_OPTIONS_H
#define DSCDEC_OPTIONS_H

#include "dscdec/formats/formats.h"
#include "dscdec/selection.h"

enum { NAME_FILES_MAX = 16 };

struct dec_options {
    char **files;
    size_t file_count;
    const struct format *format;
    bool as_json;       /* the JSON form of that format */
    enum dsc_band band; /* of lines that do not say */
    bool strict;
    enum dsc_edition edition;
    enum dsc_class equipment;

    struct filter filter;
    struct dsc_measure dedupe_s;

    char *name_files[NAME_FILES_MAX];
    size_t name_file_count;
    struct selection identities;
    struct dsc_position position;
    bool use_gpsd;
    const char *gpsd_address;
};

/* `options` starts zeroed. Exits on wrong usage, and after --help or --version. */
void dec_parse_options(int argc, char **argv, struct dec_options *options);

#endif
