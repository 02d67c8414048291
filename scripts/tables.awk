# Turns the tables in data/ into C: NAME.tsv becomes NAME_table. See src/game/tables.h.
BEGIN {
    FS = "\t"
    print "/* Made from the tables in data/ by scripts/tables.awk. */"
    print "#include \"game/tables.h\""
}

function end_table() {
    print "    {0, 0, 0},\n};"
}

FNR == 1 {
    if (NR > 1)
        end_table()
    name = FILENAME
    sub(/.*\//, "", name)
    sub(/\.tsv$/, "", name)
    print "\nTableRow " name "_table[] = {"
}

/^[^#]/ {
    gsub(/["\\]/, "\\\\&")
    printf "    {\"%s\", \"%s\", \"%s\"},\n", $1, $2, $3
}

END {
    end_table()
}
