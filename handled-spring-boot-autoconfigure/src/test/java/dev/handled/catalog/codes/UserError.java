package dev.handled.catalog.codes;

public enum UserError implements Coded {
    BANNED,
    UNKNOWN
}
