/* Name lists, as dscdec --names reads them. */
#include "fuzz_file.h"

#include "base/utf8.h"
#include "dscdec/names/name_list.h"

static void add_file(struct names *names, const void *bytes, size_t size)
{
    struct memory_file file = open_memory_file(bytes, size);
    read_name_list(names, file.path);
    close(file.fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct names *names = names_create();
    REQUIRE(names);
    add_file(names, data, size);
    const char *name = names_find(names, 232012345);
    REQUIRE(!name || (*name != '\0' && strlen(name) <= NAME_MAX_BYTES && dsc_is_utf8(name)));

    /* No list spoils the one after it. */
    static const char next[] = "002320001,Shetland\n";
    add_file(names, next, strlen(next));
    name = names_find(names, 2320001);
    REQUIRE(name && strcmp(name, "Shetland") == 0);
    names_destroy(names);
    return 0;
}
