/** The adapter for Spring MVC and servlet filters: catch, ask, write. */
@NullMarked
package dev.handled.webmvc;

import org.jspecify.annotations.NullMarked;
