// Colors a graph with one of ColPack's distance-1 methods.
//
//   adapter GRAPH.csr OUTPUT METHOD THREADS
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
  for (int v = 0; v < g.vertices(); v++) {
    g.max_degree = std::max(g.max_degree, g.offsets[v + 1] - g.offsets[v]);
  }
  return g;
}

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// ColPack's readers are slow, so these two classes hand it the arrays that they would have filled.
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

// Turns largest-first into LARGEST_FIRST.
std::string ordering_name(std::string method) {
  for (char& c : method) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  return method;
}

Coloring color_greedily(Graph g, const std::string& ordering) {
  Sequential colorer(std::move(g));
  Coloring found;
  found.seconds = seconds_of([&] { colorer.Coloring(ordering, "DISTANCE_ONE"); });
  colorer.GetVertexColors(found.colors);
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
  if (argc != 5) throw std::runtime_error("usage: adapter GRAPH.csr OUTPUT METHOD THREADS");
  const std::string output = argv[2], method = argv[3];
  Graph g = read_csr(argv[1]);
  Coloring found;
  if (g.vertices() == 0) {
    // There is nothing to color, and ColPack does not expect that.
  } else if (method == "gm3p" || method == "gmmp") {
    found = color_in_parallel(std::move(g), method, std::stoi(argv[4]), output);
  } else {
    found = color_greedily(std::move(g), ordering_name(method));
  }
  write_colors(output, found.colors);
  // ColPack may have left a line of its own unfinished.
  std::printf("\nseconds=%.9f\n", found.seconds);
} catch (const std::exception& e) {
  std::fprintf(stderr, "%s\n", e.what());
  return 1;
}
