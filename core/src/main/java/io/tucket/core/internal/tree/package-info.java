/** Internal. The stream segment tree: its layout, its nodes, recall, append and retention, over any node store. */
@NullMarked
package io.tucket.core.internal.tree;

import org.jspecify.annotations.NullMarked;
