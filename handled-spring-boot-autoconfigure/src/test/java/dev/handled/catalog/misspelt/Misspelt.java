package dev.handled.catalog.misspelt;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;

@AsProblem(kind = ErrorKind.NOT_FOUND, message = "No order {di}")
public record Misspelt(long id) {

    @AutoConfigurationPackage
    public static class Scanned {}
}
