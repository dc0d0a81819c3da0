package dev.handled.handles.input;

import java.util.Locale;

/** The texts that the starter writes for invalid input, each with its violation code and its message key. */
enum InputText {
    REQUIRED("required", "is required"),
    TYPE_MISMATCH("type_mismatch", "has the wrong type or format"),
    INVALID("invalid", "is not valid"),
    INVALID_INDEX("invalid", "has an index or key that is not valid"),
    UNKNOWN_PROPERTY("unknown_property", "is not a known property"),
    UNKNOWN_SORT("unknown_property", "is not a property to sort by"),
    PAGE_TOO_LARGE("max", "is too large"),
    VERSION_REQUIRED("required", "must give the API version"),
    VERSION_UNSUPPORTED("unsupported", "is not a supported API version"),
    MALFORMED("malformed", "is not well-formed {0}"),
    MALFORMED_AT("malformed", "is not well-formed {0} at line {1}, column {2}"),
    MALFORMED_MULTIPART("malformed", "is not a well-formed multipart body"),
    NOT_UTF8("malformed", "is not encoded as UTF-8"),
    TOO_COMPLEX("malformed", "is nested too deeply or holds too long a value"),
    UNREADABLE("malformed", "cannot be read");

    final String code;
    final String english;

    InputText(String code, String english) {
        this.code = code;
        this.english = english;
    }

    String key() {
        return "handled.input." + name().toLowerCase(Locale.ROOT);
    }
}
