package plot

import (
	"bytes"
	"io"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
)

// WritePDF writes a chart as a file for a paper's column, with its font embedded as publishers ask.
//
// It calls fpdf directly. The PDF canvas of gonum/plot, which wraps fpdf, sets only Western European text.
func WritePDF(w io.Writer, title string, chart Chart) error {
	medium := Medium{Size: Column.Size, ownFont: true}
	p := chart.Draw(medium)
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width * pointsPerPixel, Ht: p.Height * pointsPerPixel}})
	doc.SetTitle(medium.spell(title), true)
	// The same results give the same bytes, since figures are kept in version control.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetFont("LiberationSans", "", plain.size)
	doc.SetLineJoinStyle("round")
	doc.TransformBegin()
	doc.TransformScaleXY(100*pointsPerPixel, 0, 0)
	for _, l := range p.layers {
		for _, part := range l.parts {
			part.writePDF(doc)
		}
	}
	for _, t := range p.texts {
		t.writePDF(doc)
	}
	doc.TransformEnd()
	return doc.Output(w)
}

func (p part) writePDF(doc *fpdf.Fpdf) {
	if p.fill != "" {
		doc.SetFillColor(p.fill.channels())
	}
	if p.stroke != "" {
		doc.SetDrawColor(p.stroke.channels())
		doc.SetLineWidth(p.width)
		doc.SetDashPattern(p.dashes, 0)
	}
	style := phrase.When(p.fill != "", "F") + phrase.When(p.stroke != "", "D")
	for _, s := range p.shapes {
		for _, o := range s.outlines {
			if o.radius > 0 {
				doc.Circle(o.points[0].X, o.points[0].Y, o.radius, style)
				continue
			}
			doc.MoveTo(o.points[0].X, o.points[0].Y)
			for _, to := range o.points[1:] {
				doc.LineTo(to.X, to.Y)
			}
			if o.closed {
				doc.ClosePath()
			}
			doc.DrawPath(style)
		}
	}
}

func (t text) writePDF(doc *fpdf.Fpdf) {
	doc.SetFontSize(t.tone.size)
	doc.SetTextColor(t.tone.color.channels())
	if t.upward {
		doc.TransformBegin()
		defer doc.TransformEnd()
		doc.TransformRotate(90, t.X, t.Y)
	}
	doc.Text(t.side.start(t.X, doc.GetStringWidth(t.words)), t.Y, t.words)
}
