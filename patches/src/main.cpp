// minisatp+: the host reads the command line and guards the answer; the plugin does the rest.
#include "answer.h"
#include "options.h"
#include "plugin.h"

int main(int argc, char** argv) {
    optbase::parseOptions(argc, argv);
    optbase::prepareToAnswer();
    optbase::runPlugin();
}
