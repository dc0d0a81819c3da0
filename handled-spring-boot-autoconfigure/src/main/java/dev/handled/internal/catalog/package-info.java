/**
 * Implements the problem catalogue: one model for {@code ProblemType} beans, {@code @AsProblem} and
 * {@code handled.mappings}, and the scan that finds them.
 */
@NullMarked
package dev.handled.internal.catalog;

import org.jspecify.annotations.NullMarked;
