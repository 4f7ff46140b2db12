/* Where Python and the plugin are. No path is compiled in and no environment variable is read:
   all is found from the place of the running binary. */

#ifndef OPTBASE_INSTALLATION_H
#define OPTBASE_INSTALLATION_H

#include <limits.h>

struct installation {
    char package[PATH_MAX];      /* the folder that holds optbase/ */
    char dependencies[PATH_MAX]; /* the folder that should hold cffi */
    char plugin[PATH_MAX];
    char interpreter[PATH_MAX];
    char libpython[PATH_MAX];
    const char *cure; /* what to tell the user if any of these is missing or broken */
};

/* Returns NULL, or what is missing. Sets `cure` in either case. */
const char *find_installation(struct installation *found);

#endif
