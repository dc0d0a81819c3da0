/** The built-in handles for database failures: Spring's data access exceptions, JDBC, JPA, R2DBC, MongoDB and Redis. */
@NullMarked
package dev.handled.handles.data;

import org.jspecify.annotations.NullMarked;
