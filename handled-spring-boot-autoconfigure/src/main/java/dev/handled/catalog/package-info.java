/**
 * Declares error responses as data, with {@code @AsProblem} or {@code ProblemType}, so that they can be listed,
 * documented and checked.
 */
@NullMarked
package dev.handled.catalog;

import org.jspecify.annotations.NullMarked;
