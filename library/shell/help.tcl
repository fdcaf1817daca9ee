# The subcommands of moosh, and what --help says of them and of their options.

namespace eval ::moo::shell::help {
    # Usage, summary and description. Each NAME has a file NAME.tcl here, whose NAME::main takes the
    # words and returns the status.
    variable subcommands {
        check {
            "?option ...? path ..."
            "report errors in files, folders or whole databases"
            "Prints each error and warning in MOO source, object files, folders and databases, with
            its place. No code is run. The status is 1 if there is an error."
        }
        diff {
            "?-patch|-paste? old new"
            "compare two worlds, or print a patch for a live server"
            "Prints what changed from one database or folder to another, object by object. The
            status is 1 if they differ."
        }
        export {
            "?-encoding name? database folder"
            "write a world as a folder of object files"
            "Writes a world as a folder with a text file for each object, to be edited and kept
            under version control. The folder can be given wherever a database is read."
        }
        format {
            "?-write|-check? ?-encoding name? path ..."
            "lay code out; -check only names the files that would change"
            "Prints MOO source, object files or folders with their code laid out, keeping comments.
            A file with a syntax error is left alone, and makes the status 1."
        }
        serve {
            "-db file ?-port 7777? ?-address 127.0.0.1? ?-save file?"
            "let MUD clients connect to a world"
            "Starts a world as a server does, and gives each TCP client a connection, without TLS.
            Ctrl-C shuts it down. Without -save nothing is written."
        }
        test {
            "?-db path? ?-import path ...? ?-coverage file? ?tcltest option ...? path ..."
            "run tcltest files against a world, and measure their coverage"
            "Runs tcltest files, or a folder's *.test. In each, moo::test::world gives a fresh clone
            of the world. A test also fails if a task ends in an error that it does not take with
            moo::test::errors. The status is 1 if anything failed or no test ran."
        }
        workbench {
            "?-player obj? ?file?"
            "browse, edit and try a world in a window; needs Tk"
            "Opens a window in which to browse a database or a folder, edit its verbs and try them;
            without one, on a fresh world. It needs Tk and a display."
        }
    }

    # The name of each option's value, and its meaning, in the order shown. A key that begins with a
    # subcommand holds for that alone; `run` is moosh without one.
    variable meanings {
        -db {file "start from a LambdaMOO or ToastStunt database, or a folder"}
        -encoding {name "of a database or source file; default: UTF-8 if valid, else Windows-1252"}
        -import {path "lay an object file, or a folder of them, over the world; may be repeated"}
        -player {obj "who runs the code, as Ada, '$hacker' or '#2'; default: the first wizard"}
        -save {file "save the world after the code succeeds, and on dump_database()"}
        {serve -save} {file "save the world at each checkpoint, and at shutdown"}
        -format {4|17 "the format of -save; default: that of the database, else 17"}
        -memory {bytes "the most that the world may take; 0 is no limit"}
        -files {folder "let wizards use file_*() and sqlite_*() inside this folder"}
        -literal {"" "print results as MOO literals"}
        -profile {"" "after the code, print the ticks that each verb spent"}
        -e {code "run this code"}
        -port {number "listen on this port, or with 0 on any free one; default: 7777"}
        -address {address "listen on this address; default: 127.0.0.1, which is this machine only"}
        -patch {"" "print MOO code that turns the old world into the new"}
        -paste {"" "print that code as lines for a wizard to paste into a client"}
        -coverage {file "write the lines that ran as an LCOV file, and print a summary"}
        -match {patterns "run only the tests with these names"}
        -skip {patterns "leave out the tests with these names"}
        -file {patterns "of a folder, run only these files; default: *.test"}
        -notfile {patterns "of a folder, leave out these files"}
        -relateddir {patterns "of the folders given, run only these"}
        -asidefromdir {patterns "of the folders given, leave out these"}
        -singleproc {boolean "has no effect: each file gets an interpreter in one process"}
        -verbose {levels "what tcltest prints, such as 'pass start'; default: 'body error'"}
        -constraints {names "take these constraints as met"}
        -limitconstraints {boolean "run only the tests that have those constraints"}
        -tmpdir {folder "where makeFile puts its files"}
        -testdir {folder "what testsDirectory returns"}
        -outfile {file "append what tcltest prints to this file"}
        -errfile {file "append tcltest's own errors to this file"}
        -load {script "what loadTestedCommands runs"}
        -loadfile {file "the same, from a file"}
        -debug {0|1|2|3 "how much tcltest says about its own work"}
        -preservecore {0|1|2 "whether tcltest looks for core dumps, and keeps them"}
        -write {"" "rewrite the files in place"}
        -check {"" "only name the files that would change; the status is 1 if there are any"}
    }
}

proc ::moo::shell::help::isSubcommand {name} {
    variable subcommands
    dict exists $subcommands $name
}

# The help of a subcommand, or of `run`, which takes these options.
proc ::moo::shell::help::text {part options} {
    variable subcommands
    if {$part eq "run"} {
        return [Overview $options]
    }
    lassign [dict get $subcommands $part] usage - description
    regsub -all {\n +} $description \n description
    return "usage: moosh $part $usage\n\n$description\n[Options $part $options]"
}

proc ::moo::shell::help::Overview {options} {
    variable subcommands
    set summaries ""
    dict for {name entry} $subcommands {
        append summaries [Row $name [lindex $entry 1]]
    }
    return "usage: moosh ?option ...? ?-e code | file.moo ?arg ...??
       moosh subcommand ?arg ...?

Runs MOO code. The file - is standard input. Without code it is a console: type help there.
[Options run $options][Row --version {print the version}]

Subcommands, each with its own --help:
$summaries

The exit status is 0 on success, 1 on a MOO error or a failed check, 2 on wrong usage."
}

proc ::moo::shell::help::Options {part options} {
    variable meanings
    set rows {}
    dict for {key entry} $meanings {
        set name [lindex $key end]
        if {$name in $options && ($key eq [list $part $name]
                || ($key eq $name && ![dict exists $rows $name]))} {
            dict set rows $name [Row "$name [lindex $entry 0]" [lindex $entry 1]]
        }
    }
    foreach name $options {
        if {![dict exists $rows $name]} {
            dict set rows $name [Row $name ""]
        }
    }
    return [join [dict values $rows] ""][Row --help "print this help"]
}

proc ::moo::shell::help::Row {name meaning} {
    string trimright [format "\n  %-17s %s" $name $meaning]
}
