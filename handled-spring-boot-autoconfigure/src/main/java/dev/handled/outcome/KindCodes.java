package dev.handled.outcome;

import dev.handled.property.ErrorKind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The default code of each kind. */
final class KindCodes {

    private static final List<String> CODES = Arrays.stream(ErrorKind.values())
            .map(kind -> kind.name().toLowerCase(Locale.ROOT))
            .toList();

    private KindCodes() {}

    @SuppressWarnings("EnumOrdinal")
    static String of(ErrorKind kind) {
        return CODES.get(kind.ordinal());
    }

    /** Returns the code of the kind that means the same as an exact status. The kinds for 400, 409 and 422 say more than their statuses. */
    static Optional<String> sameAs(int status) {
        return Arrays.stream(ErrorKind.values())
                .filter(kind -> kind.httpStatus() == status && status != 400 && status != 409 && status != 422)
                .map(KindCodes::of)
                .findFirst();
    }
}
