package plot

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

// Element returns the picture as an svg element for a page, which gives it its size. All its text is escaped.
func (p *Picture) Element(title string) string {
	return fmt.Sprintf(`<svg role="img" aria-label="%s" %s`, html.EscapeString(title), p.svg(""))
}

// WriteSVG writes a chart as a file for a paper's column.
func WriteSVG(w io.Writer, title string, chart Chart) error {
	p := chart.Draw(Column)
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" %s`+"\n",
		px(p.Width*pointsPerPixel), px(p.Height*pointsPerPixel), p.svg(tip(title)+`<rect width="100%" height="100%" fill="#fff"/>`))
	return err
}

// svg returns an element from the attributes that a page and a file share, with something before the picture.
func (p *Picture) svg(first string) string {
	var out strings.Builder
	fmt.Fprintf(&out, `viewBox="0 0 %s %s" font-family="%s" font-size="%s" fill="%s" stroke-linejoin="round">%s`,
		px(p.Width), px(p.Height), fontFamilies, px(plain.size), plain.color, first)
	for _, l := range p.layers {
		l.writeSVG(&out)
	}
	for _, t := range p.texts {
		t.writeSVG(&out)
	}
	return out.String() + "</svg>"
}

// attribute is empty for an empty value. Values are ours, and need no escaping.
func attribute[T ~string](name string, value T) string {
	return phrase.When(value != "", " "+name+`="`+string(value)+`"`)
}

func tip(words string) string {
	return phrase.When(words != "", "<title>"+html.EscapeString(words)+"</title>")
}

func (l layer) writeSVG(out *strings.Builder) {
	attributes := attribute("class", l.class)
	out.WriteString(phrase.When(attributes != "", "<g"+attributes+">"))
	for _, p := range l.parts {
		if len(p.shapes) == 1 {
			p.shapes[0].writeSVG(out, p.attributes())
			continue
		}
		out.WriteString("<g" + p.attributes() + ">")
		for _, s := range p.shapes {
			s.writeSVG(out, "")
		}
		out.WriteString("</g>")
	}
	out.WriteString(phrase.When(attributes != "", "</g>"))
}

func (p paint) attributes() string {
	var dashes []string
	for _, length := range p.dashes {
		dashes = append(dashes, px(length))
	}
	return attribute("fill", cmp.Or(p.fill, "none")) + attribute("stroke", p.stroke) +
		attribute("stroke-width", phrase.When(p.stroke != "" && p.width != 1, px(p.width))) + attribute("stroke-dasharray", strings.Join(dashes, " "))
}

func (s shape) writeSVG(out *strings.Builder, attributes string) {
	out.WriteString("<path" + attributes + ` d="`)
	for _, o := range s.outlines {
		o.writeSVG(out)
	}
	if s.tip == "" {
		out.WriteString(`"/>`)
	} else {
		out.WriteString(`">` + tip(s.tip) + "</path>")
	}
}

// writeSVG gives the steps between rounded points, which is short and adds up to no error.
func (o outline) writeSVG(out *strings.Builder) {
	last := XY{tenths(o.points[0].X - o.radius), tenths(o.points[0].Y)}
	out.WriteString("M" + px(last.X) + " " + px(last.Y))
	if o.radius > 0 {
		fmt.Fprintf(out, "a%s %[1]s 0 1 0 %s 0a%[1]s %[1]s 0 1 0-%s 0z", px(o.radius), px(2*o.radius))
		return
	}
	separator := "l"
	for _, p := range o.points[1:] {
		p = XY{tenths(p.X), tenths(p.Y)}
		out.WriteString(separator + px(p.X-last.X) + " " + px(p.Y-last.Y))
		last, separator = p, " "
	}
	out.WriteString(phrase.When(o.closed, "z"))
}

func (t text) writeSVG(out *strings.Builder) {
	x, y := px(math.Round(t.X)), px(math.Round(t.Y))
	// A viewer that has none of the fonts takes another, in which a long text would run into its neighbor.
	const mostLetters = 5
	fit := phrase.When(len(t.words) > mostLetters, attribute("textLength", px(Medium{}.width(t.words, t.tone)))+` lengthAdjust="spacingAndGlyphs"`)
	fmt.Fprintf(out, `<text x="%s" y="%s"%s%s%s%s%s>%s</text>`, x, y, fit, attribute("text-anchor", t.side),
		attribute("transform", phrase.When(t.upward, "rotate(-90 "+x+" "+y+")")),
		attribute("font-size", phrase.When(t.tone.size != plain.size, px(t.tone.size))),
		attribute("fill", phrase.When(t.tone.color != plain.color, string(t.tone.color))), html.EscapeString(t.words))
}

func tenths(v float64) float64 { return math.Round(v*10)/10 + 0 }

// px writes a coordinate to a tenth of a pixel.
func px(v float64) string { return strconv.FormatFloat(tenths(v), 'f', -1, 64) }
