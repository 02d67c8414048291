# Turns the output of `tmux capture-pane -e` into SVG. Run it with LC_ALL=C; every glyph is one cell.
BEGIN {
    cell = 9
    line = 19
    paper = "#1d2025"
    ink = "#d4d7dc"
    split("#1d2025 #f0717a #98c379 #e5c07b #61afef #c988e0 #56c2d0 #d4d7dc", basic, " ")
    reset()
}

function reset() {
    fore = ink
    back = paper
    bold = dim = reverse = underline = 0
}

function level(step) {
    return step ? 55 + 40 * step : 0
}

function colour(n, grey) {
    if (n < 16)
        return basic[n % 8 + 1]
    grey = 8 + 10 * (n - 232)
    if (n >= 232)
        return sprintf("#%02x%02x%02x", grey, grey, grey)
    return sprintf("#%02x%02x%02x", level(int((n - 16) / 36)), level(int((n - 16) / 6) % 6), level((n - 16) % 6))
}

function rgb(codes, last) {
    return sprintf("#%02x%02x%02x", codes[last - 2], codes[last - 1], codes[last])
}

function apply(sequence, codes, count, i, code) {
    count = split(sequence, codes, ";")
    for (i = 1; i <= count; i++) {
        code = codes[i] + 0
        if (code == 0) reset()
        else if (code == 1) bold = 1
        else if (code == 2) dim = 1
        else if (code == 4) underline = 1
        else if (code == 7) reverse = 1
        else if (code == 38 && codes[i + 1] == 2) fore = rgb(codes, i += 4)
        else if (code == 48 && codes[i + 1] == 2) back = rgb(codes, i += 4)
        else if (code == 38) fore = colour(codes[i += 2])
        else if (code == 48) back = colour(codes[i += 2])
        else if (code == 39) fore = ink
        else if (code == 49) back = paper
        else if (code >= 30 && code <= 37) fore = colour(code - 30)
        else if (code >= 40 && code <= 47) back = colour(code - 40)
    }
}

function draw(glyph, x, y, behind) {
    behind = reverse ? fore : back
    if (behind != paper)
        body = body sprintf("<path d=\"M%d %dh%dv%dh-%dz\" fill=\"%s\"/>", x, y, cell, line, cell, behind)
    if (underline)
        body = body sprintf("<path d=\"M%d %dh%d\" stroke=\"%s\"/>", x, y + line - 2, cell, fore)
    if (glyph == "▀" || glyph == "▄")
        body = body sprintf("<path d=\"M%d %gh%dv%gh-%dz\" fill=\"%s\"/>", x, y + (glyph == "▄") * line / 2, cell, line / 2, cell, fore)
    if (glyph == " " || glyph == "▀" || glyph == "▄")
        return
    glyph = glyph == "&" ? "&amp;" : glyph == "<" ? "&lt;" : glyph
    body = body sprintf("<text x=\"%d\" y=\"%d\" fill=\"%s\"%s%s>%s</text>", x, y + 14, reverse ? back : fore,
        bold ? " font-weight=\"bold\"" : "", dim ? " opacity=\".6\"" : "", glyph)
}

{
    for (column = 0; length($0) > 0; $0 = substr($0, RLENGTH + 1)) {
        if (match($0, /^\033\[[0-9;]*m/))
            apply(substr($0, 3, RLENGTH - 3))
        else if (match($0, /^.[\200-\277]*/))
            draw(substr($0, 1, RLENGTH), cell * ++column, line * NR - 10)
    }
    columns = column > columns ? column : columns
    body = body "\n"
}

END {
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" shape-rendering=\"crispEdges\"", cell * (columns + 2), line * (NR + 1)
    print " font-family=\"DejaVu Sans Mono,Menlo,Consolas,monospace\" font-size=\"15\">"
    printf "<rect width=\"100%%\" height=\"100%%\" rx=\"6\" fill=\"%s\"/>\n%s</svg>\n", paper, body
}
