include Log
