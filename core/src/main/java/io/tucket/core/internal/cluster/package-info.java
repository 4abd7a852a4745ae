/**
 * Clusters the rows of a matrix as points. {@code KMeans} finds a given number of clusters, {@code CountSearch} picks
 * the number, and {@code Partition} holds the result and says how firmly each point sits in it.
 */
@NullMarked
package io.tucket.core.internal.cluster;

import org.jspecify.annotations.NullMarked;
