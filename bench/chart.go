package main

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// The chart's layout, in pixels, and the ends of its logarithmic axis.
const (
	chartWidth, chartLeft, chartRight = 800, 130, 30
	chartTop, chartBottom, rowHeight  = 56, 48, 24
	leastRatio, greatestRatio         = 1.0 / 64, 32.0
)

func chartX(ratio float64) float64 {
	share := math.Log(min(max(ratio, leastRatio), greatestRatio)/leastRatio) / math.Log(greatestRatio/leastRatio)
	return chartLeft + share*(chartWidth-chartLeft-chartRight)
}

// chart draws a dot for each contender on each program.
func (r *report) chart() string {
	var svg strings.Builder
	baseline, bottom := r.baseline(), chartTop+rowHeight*len(r.programs)
	label := func(x float64, y int, anchor, text string) {
		fmt.Fprintf(&svg, `<text x="%.1f" y="%d" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
	}
	line := func(x1 float64, y1 int, x2 float64, y2 int, colour string) {
		fmt.Fprintf(&svg, `<line x1="%.1f" y1="%d" x2="%.1f" y2="%d" stroke="%s"/>`+"\n", x1, y1, x2, y2, colour)
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">`+"\n",
		chartWidth, bottom+chartBottom)
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for ratio := leastRatio; ratio <= greatestRatio; ratio *= 2 {
		line(chartX(ratio), chartTop-rowHeight/2, chartX(ratio), bottom, "#ddd")
		tick := fmt.Sprint(ratio)
		if ratio < 1 {
			tick = fmt.Sprint("1/", 1/ratio)
		}
		label(chartX(ratio), bottom+16, "middle", tick)
	}
	line(chartX(1), chartTop-rowHeight/2, chartX(1), bottom, "black")
	label(chartX(1), bottom+38, "middle", "CPU time as a ratio to "+baseline+" (left is faster)")
	for i, p := range r.programs {
		y := chartTop + i*rowHeight
		line(chartLeft, y, chartWidth-chartRight, y, "#eee")
		label(chartLeft-10, y+4, "end", p.name)
	}
	legend := float64(chartLeft)
	for n, c := range r.contenders {
		if c == baseline {
			continue
		}
		svg.WriteString(dot(n, legend, 20))
		label(legend+12, 24, "start", c)
		legend += 120
		for i, p := range r.programs {
			if ratio := p.ratio(c, baseline); ratio > 0 {
				svg.WriteString(dot(n, chartX(ratio), chartTop+i*rowHeight))
			}
		}
	}
	return svg.String() + "</svg>\n"
}

// dot is filled for omlvm's two engines, which come first, and hollow for a peer.
func dot(contender int, x float64, y int) string {
	colours := [...]string{"#0072b2", "#56b4e9", "#000000", "#d55e00", "#009e73", "#cc79a7"}
	colour, fill := colours[contender%len(colours)], "none"
	if contender < 2 {
		fill = colour
	}
	return fmt.Sprintf(`<circle cx="%.1f" cy="%d" r="5" fill="%s" stroke="%s" stroke-width="2"/>`+"\n", x, y, fill, colour)
}
