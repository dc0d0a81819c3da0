/** Provides the starter's error responses in controller tests that have no application context. */
@NullMarked
package dev.handled.test;

import org.jspecify.annotations.NullMarked;
