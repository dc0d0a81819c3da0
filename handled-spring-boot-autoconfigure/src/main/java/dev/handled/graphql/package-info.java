/** Gives the failures of Spring for GraphQL's data fetchers an error. It uses only the starter's public types. */
@NullMarked
package dev.handled.graphql;

import org.jspecify.annotations.NullMarked;
