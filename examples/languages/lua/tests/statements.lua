#!/usr/bin/env lua
local limit <const>, close = 10
function shop.Cart:add(item, ...)
  for i = 1, limit, 2 do
    if i > 3 then goto done elseif item then break else self[i] = { 1, n = 2; [3] = ... } end
  end
  ::done::
end
for key, value in pairs(t) do repeat value:step "x" until value.over end
