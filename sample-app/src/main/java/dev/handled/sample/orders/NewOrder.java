package dev.handled.sample.orders;

import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;

record NewOrder(
        @NotBlank @Size(max = 40) String reference,
        @NotBlank @Size(max = 10) String postcode,
        @Positive int grams) {}
