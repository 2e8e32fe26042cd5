//! An exact, interactive product configurator for the COOM language.
