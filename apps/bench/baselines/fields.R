# Prints the milliseconds that the package fields takes to embed and draw a 1024 x 1024 map, and its covariance at 0 and 10 cells.
suppressMessages(library(fields))
set.seed(1)
axis <- 2 * (0:1023)
times <- replicate(3, 1000 * system.time(values <<- circulantEmbedding(circulantEmbeddingSetup(
  list(x = axis, y = axis), M = c(2048, 2048), cov.args = list(Covariance = "Exponential", aRange = 20)
)))[["elapsed"]])
cat(median(times), mean(values^2), mean(values[11:1024, ] * values[1:1014, ]))
