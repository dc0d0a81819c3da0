package dev.handled.grpc;

import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import io.grpc.Status;

/** Maps an outcome's HTTP status to a gRPC status code. */
final class StatusCodes {

    private StatusCodes() {}

    static Status.Code of(Outcome outcome) {
        if (outcome.kind().orElse(null) == ErrorKind.ALREADY_EXISTS) {
            return Status.Code.ALREADY_EXISTS; // its HTTP status does not tell it from a conflict
        }
        if (outcome.kind().orElse(null) == ErrorKind.INVALID_INPUT) {
            return Status.Code.INVALID_ARGUMENT; // also where validation is set to give a 422
        }
        return switch (outcome.status()) {
            case 400, 406, 411, 414, 415, 431 -> Status.Code.INVALID_ARGUMENT;
            case 401, 407 -> Status.Code.UNAUTHENTICATED;
            case 403, 451 -> Status.Code.PERMISSION_DENIED;
            case 404, 410 -> Status.Code.NOT_FOUND;
            case 405, 501, 505 -> Status.Code.UNIMPLEMENTED;
            case 408, 504 -> Status.Code.DEADLINE_EXCEEDED;
            case 409, 423 -> Status.Code.ABORTED;
            case 413, 429, 507 -> Status.Code.RESOURCE_EXHAUSTED;
            case 416 -> Status.Code.OUT_OF_RANGE;
            case 499 -> Status.Code.CANCELLED;
            case 502 ->
                outcome.retryable() && outcome.effect().orElse(null) != Effect.UNKNOWN
                        ? Status.Code.UNAVAILABLE
                        : Status.Code.INTERNAL;
            case 503, 529 -> Status.Code.UNAVAILABLE;
            default -> outcome.status() < 500 ? Status.Code.FAILED_PRECONDITION : Status.Code.INTERNAL;
        };
    }
}
