/** The adapter for gRPC servers: catch, ask, write. */
@NullMarked
package dev.handled.grpc;

import org.jspecify.annotations.NullMarked;
