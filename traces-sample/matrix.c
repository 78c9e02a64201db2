/* Sums a matrix by rows (./matrix rows) or by columns (./matrix columns). Both read the same elements. */
#define ROWS 48
#define COLUMNS 1024 /* of 4 bytes each, so a row fills a 4 KiB page */

static volatile int matrix[ROWS][COLUMNS] __attribute__((aligned(4096)));

int main(int argc, char **argv) {
  int sum = 0;
  if (argc > 1 && argv[1][0] == 'c') {
    for (int column = 0; column < COLUMNS; column++)
      for (int row = 0; row < ROWS; row++) sum += matrix[row][column];
  } else {
    for (int row = 0; row < ROWS; row++)
      for (int column = 0; column < COLUMNS; column++) sum += matrix[row][column];
  }
  return sum;
}
