"""The `coomsuite` command, which reports its peak memory as it ends."""

from channel import peak_megabytes, report
from coomsuite.__main__ import main

try:
    main()
finally:
    report(mb=peak_megabytes())
