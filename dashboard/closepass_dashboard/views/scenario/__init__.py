"""The scenario tool, which bounds Pc from tracking observations and needs no event."""
