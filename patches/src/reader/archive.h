// gzip, bzip2 and xz, told by content.
#pragma once

#include <string>

namespace optbase {

// What the archive `data` holds, or `data` itself if it is none. Throws InputError.
std::string unpack(std::string data, const std::string& source);

}  // namespace optbase
