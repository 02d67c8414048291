# Lists the manual's examples for `help`: a command's name, a tab and the example.
/^\.(PP|S[HS])/ { command = "" }

/^\.TP/ {
    getline command
    gsub(/\\f[BR]| .*/, "", command)
}

/^\.E[XE]/ {
    is_example = $0 == ".EX" && command != ""
    next
}

is_example {
    line = command "\t" $0
    gsub(/\\-/, "-", line)
    gsub(/\\\(ha/, "^", line)
    gsub(/\\e/, "\\", line)
    print line
}
