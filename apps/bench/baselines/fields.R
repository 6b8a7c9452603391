# Prints the milliseconds that the package fields takes to embed and draw a 1024 x 1024 map.
suppressMessages(library(fields))
axis <- 2 * (0:1023)
cat(median(replicate(3, 1000 * system.time(circulantEmbedding(circulantEmbeddingSetup(
  list(x = axis, y = axis), M = c(2048, 2048), cov.args = list(Covariance = "Exponential", aRange = 20)
)))[["elapsed"]])))
