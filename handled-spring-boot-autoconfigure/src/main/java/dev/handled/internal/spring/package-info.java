/** Spring's own ways to describe an error response, as properties. */
@NullMarked
package dev.handled.internal.spring;

import org.jspecify.annotations.NullMarked;
