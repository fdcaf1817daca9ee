# Whole files as bytes, for the tests and the fuzzer.

proc putBytes {path bytes} {
    set channel [open $path wb]
    puts -nonewline $channel $bytes
    close $channel
    return $path
}

proc getBytes {path} {
    set channel [open $path rb]
    try {
        read $channel
    } finally {
        close $channel
    }
}
