// Colors a graph, or the columns or rows of a matrix, with one of ColPack's methods.
//
//   adapter GRAPH.csr OUTPUT METHOD THREADS [vertex | star | acyclic]
//   adapter MATRIX.mtx OUTPUT METHOD THREADS column | row
//
// Only ColPack's call to order and color is timed. As for colorfleet's own
// algorithms, the graph is in memory by then, on huge pages where Linux has them.

#include <ColPack/ColPackHeaders.h>
#include <ColPack/SMPGCColoring.h>
#include <omp.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct Graph {
  std::vector<int> offsets, neighbors;
  int max_degree = 0;

  int vertices() const { return static_cast<int>(offsets.size()) - 1; }
};

struct Coloring {
  std::vector<int> colors;
  double seconds = 0;
};

std::vector<int> on_huge_pages(size_t count) {
  std::vector<int> array;
  array.reserve(count);
#ifdef MADV_HUGEPAGE
  const auto page = reinterpret_cast<uintptr_t>(array.data()) & ~uintptr_t{4095};
  madvise(reinterpret_cast<void*>(page), count * sizeof(int), MADV_HUGEPAGE);
#endif
  array.resize(count);
  return array;
}

int longest(const std::vector<int>& offsets) {
  int most = 0;
  for (size_t i = 1; i < offsets.size(); i++) most = std::max(most, offsets[i] - offsets[i - 1]);
  return most;
}

Graph read_csr(const std::string& path) {
  std::ifstream in;
  in.exceptions(std::ios::failbit | std::ios::badbit);
  in.open(path, std::ios::binary);
  struct {
    char magic[8];
    int64_t vertices, neighbors;
  } header;
  in.read(reinterpret_cast<char*>(&header), sizeof header);
  if (header.vertices >= INT_MAX || header.neighbors > INT_MAX) {
    throw std::runtime_error("the graph is too large for ColPack's 32-bit offsets");
  }
  Graph g{on_huge_pages(header.vertices + 1), on_huge_pages(header.neighbors)};
  for (int& offset : g.offsets) {
    int64_t wide;
    in.read(reinterpret_cast<char*>(&wide), sizeof wide);
    offset = static_cast<int>(wide);
  }
  in.read(reinterpret_cast<char*>(g.neighbors.data()), g.neighbors.size() * sizeof(int));
  g.max_degree = longest(g.offsets);
  return g;
}

// ColPack keeps a matrix in one array: the columns of each row, and then the rows of each column.
struct Matrix {
  std::vector<int> row_offsets, column_offsets, indices;
};

// Reads a general pattern without comments, sorted by column, which is what colorfleet writes.
Matrix read_mtx(const std::string& path) {
  std::ifstream in(path, std::ios::binary | std::ios::ate);
  if (!in) throw std::runtime_error("cannot read " + path);
  std::string text(in.tellg(), '\0');
  in.seekg(0).read(text.data(), text.size());
  char* at = text.data() + text.find('\n');
  const auto next = [&] { return std::strtoll(at, &at, 10); };
  const int64_t rows = next(), columns = next(), entries = next();
  if (std::max(rows, columns) >= INT_MAX || 2 * entries > INT_MAX) {
    throw std::runtime_error("the matrix is too large for ColPack's 32-bit offsets");
  }
  Matrix m{on_huge_pages(rows + 1), on_huge_pages(columns + 1), on_huge_pages(2 * entries)};
  m.column_offsets[0] = entries;
  for (int64_t k = entries; k < 2 * entries; k++) {
    m.indices[k] = next() - 1;
    m.row_offsets[m.indices[k] + 1]++;
    m.column_offsets[next()]++;
  }
  std::partial_sum(m.row_offsets.begin(), m.row_offsets.end(), m.row_offsets.begin());
  std::partial_sum(m.column_offsets.begin(), m.column_offsets.end(), m.column_offsets.begin());
  std::vector<int> filled = m.row_offsets;
  for (int j = 0; j < columns; j++) {
    for (int k = m.column_offsets[j]; k < m.column_offsets[j + 1]; k++) m.indices[filled[m.indices[k]]++] = j;
  }
  return m;
}

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// ColPack's readers are slow, so these classes hand it the arrays that they would have filled.
struct Sequential : ColPack::GraphColoringInterface {
  explicit Sequential(Graph g) : GraphColoringInterface(SRC_WAIT) {
    m_i_MaximumVertexDegree = g.max_degree;
    m_vi_Vertices = std::move(g.offsets);
    m_vi_Edges = std::move(g.neighbors);
  }
};

struct Parallel : ColPack::SMPGCColoring {
  // The base class can only be built from a file, so it first reads a stub.
  Parallel(Graph g, const std::string& stub) : SMPGCColoring(stub, FORMAT_MM) {
    m_max_degree = g.max_degree;
    m_global_ordered_vertex.resize(g.vertices());
    std::iota(m_global_ordered_vertex.begin(), m_global_ordered_vertex.end(), 0);
    m_ia = std::move(g.offsets);
    m_ja = std::move(g.neighbors);
  }
};

struct Bipartite : ColPack::BipartiteGraphPartialColoringInterface {
  explicit Bipartite(Matrix m) : BipartiteGraphPartialColoringInterface(SRC_WAIT) {
    m_i_MaximumLeftVertexDegree = longest(m.row_offsets);
    m_i_MaximumRightVertexDegree = longest(m.column_offsets);
    m_i_MaximumVertexDegree = std::max(m_i_MaximumLeftVertexDegree, m_i_MaximumRightVertexDegree);
    m_vi_LeftVertices = std::move(m.row_offsets);
    m_vi_RightVertices = std::move(m.column_offsets);
    m_vi_Edges = std::move(m.indices);
  }
};

// Turns largest-first into LARGEST_FIRST.
std::string colpack_name(std::string method) {
  for (char& c : method) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  return method;
}

Coloring color_greedily(Graph g, const std::string& ordering, const std::string& problem) {
  Sequential colorer(std::move(g));
  Coloring found;
  const std::string variant = problem == "vertex" ? "DISTANCE_ONE" : colpack_name(problem);
  found.seconds = seconds_of([&] { colorer.Coloring(ordering, variant); });
  colorer.GetVertexColors(found.colors);
  return found;
}

// ColPack's usual entry point runs an OpenMP routine, whose colors vary, so this calls the serial ones.
Coloring color_lines(Matrix m, const std::string& ordering, bool columns) {
  Coloring found;
  if (m.indices.empty()) {
    found.colors.resize((columns ? m.column_offsets : m.row_offsets).size() - 1);
    return found;
  }
  Bipartite colorer(std::move(m));
  found.seconds = seconds_of([&] {
    colorer.OrderVertices(ordering, columns ? "COLUMN_PARTIAL_DISTANCE_TWO" : "ROW_PARTIAL_DISTANCE_TWO");
    columns ? colorer.PartialDistanceTwoColumnColoring_serial() : colorer.PartialDistanceTwoRowColoring_serial();
  });
  columns ? colorer.GetRightVertexColors(found.colors) : colorer.GetLeftVertexColors(found.colors);
  return found;
}

Coloring color_in_parallel(Graph g, const std::string& method, int threads, const std::string& stub) {
  std::ofstream(stub) << "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n";
  Parallel colorer(std::move(g), stub);
  // OpenMP starts its threads here, outside the time.
#pragma omp parallel num_threads(threads)
  {
#pragma omp barrier
  }
  Coloring found;
  int count = 0;
  found.seconds = seconds_of([&] {
    if (method == "gm3p") {
      colorer.D1_OMP_GM3P(threads, count, found.colors);
    } else {
      colorer.D1_OMP_GMMP(threads, count, found.colors);
    }
  });
  return found;
}

void write_colors(const std::string& path, const std::vector<int>& colors) {
  std::ofstream out;
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out.open(path);
  for (int color : colors) out << color << '\n';
  out.close();
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5 && argc != 6) throw std::runtime_error("usage: adapter INPUT OUTPUT METHOD THREADS [PROBLEM]");
  const std::string output = argv[2], problem = argc == 6 ? argv[5] : "vertex";
  std::string method = argv[3];
  if (method == "auto") method = problem == "vertex" ? "gm3p" : "natural";
  const bool parallel = method == "gm3p" || method == "gmmp";
  if (parallel && problem != "vertex") {
    throw std::runtime_error(method + " solves only problem=vertex: choose an ordering, such as method=natural");
  }
  Coloring found;
  if (problem == "column" || problem == "row") {
    found = color_lines(read_mtx(argv[1]), colpack_name(method), problem == "column");
  } else if (Graph g = read_csr(argv[1]); g.vertices() == 0) {
    // There is nothing to color, and ColPack does not expect that.
  } else if (parallel) {
    found = color_in_parallel(std::move(g), method, std::stoi(argv[4]), output);
  } else {
    found = color_greedily(std::move(g), colpack_name(method), problem);
  }
  write_colors(output, found.colors);
  // ColPack may have left a line of its own unfinished.
  std::printf("\nseconds=%.9f\n", found.seconds);
} catch (const std::exception& e) {
  std::fprintf(stderr, "%s\n", e.what());
  return 1;
}
