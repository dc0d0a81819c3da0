/** The built-in handles for what Spring, Spring Security, Reactor and the servers throw. */
@NullMarked
package dev.handled.handles.web;

import org.jspecify.annotations.NullMarked;
