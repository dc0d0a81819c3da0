/**
 * The gRPC server adapter: catches exceptions, resolves their outcome and returns it as a {@code google.rpc.Status}.
 */
@NullMarked
package dev.handled.grpc;

import org.jspecify.annotations.NullMarked;
