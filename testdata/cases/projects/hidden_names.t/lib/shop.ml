module Util = struct let owner = "the library" end
