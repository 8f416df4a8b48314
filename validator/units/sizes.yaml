# Each unit in base units. Made by `make generated` from Pint.
meter: {size: 1, of: {meter: 1}}
gram: {size: 1, of: {gram: 1}}
second: {size: 1, of: {second: 1}}
ampere: {size: 1, of: {ampere: 1}}
kelvin: {size: 1, of: {kelvin: 1}}
mole: {size: 1, of: {mole: 1}}
candela: {size: 1, of: {candela: 1}}
hertz: {size: 1, of: {second: -1}}
newton: {size: 1000, of: {gram: 1, meter: 1, second: -2}}
pascal: {size: 1000, of: {gram: 1, meter: -1, second: -2}}
joule: {size: 1000, of: {gram: 1, meter: 2, second: -2}}
watt: {size: 1000, of: {gram: 1, meter: 2, second: -3}}
coulomb: {size: 1, of: {ampere: 1, second: 1}}
volt: {size: 1000, of: {ampere: -1, gram: 1, meter: 2, second: -3}}
farad: {size: 0.001, of: {ampere: 2, gram: -1, meter: -2, second: 4}}
ohm: {size: 1000, of: {ampere: -2, gram: 1, meter: 2, second: -3}}
siemens: {size: 0.001, of: {ampere: 2, gram: -1, meter: -2, second: 3}}
weber: {size: 1000, of: {ampere: -1, gram: 1, meter: 2, second: -2}}
tesla: {size: 1000, of: {ampere: -1, gram: 1, second: -2}}
henry: {size: 1000, of: {ampere: -2, gram: 1, meter: 2, second: -2}}
lumen: {size: 1, of: {candela: 1, radian: 2}}
lux: {size: 1, of: {candela: 1, meter: -2, radian: 2}}
becquerel: {size: 1, of: {count: 1, second: -1}}
gray: {size: 1, of: {meter: 2, second: -2}}
sievert: {size: 1, of: {meter: 2, second: -2}}
katal: {size: 1, of: {mole: 1, second: -1}}
liter: {size: 0.001, of: {meter: 3}}
bar: {size: 100000000, of: {gram: 1, meter: -1, second: -2}}
torr: {size: 133322.36842105263158, of: {gram: 1, meter: -1, second: -2}}
electron_volt: {size: 0.0000000000000001602176634, of: {gram: 1, meter: 2, second: -2}}
stokes: {size: 0.0001, of: {meter: 2, second: -1}}
steradian: {size: 1, of: {radian: 2}}
force_gram: {size: 9.80665, of: {gram: 1, meter: 1, second: -2}}
minute: {size: 60, of: {second: 1}}
hour: {size: 3600, of: {second: 1}}
day: {size: 86400, of: {second: 1}}
metric_ton: {size: 1000000, of: {gram: 1}}
inch: {size: 0.0254, of: {meter: 1}}
microinch: {size: 0.0000000254, of: {meter: 1}}
foot: {size: 0.3048, of: {meter: 1}}
pound: {size: 453.59237, of: {gram: 1}}
force_pound: {size: 4448.2216152605, of: {gram: 1, meter: 1, second: -2}}
psi: {size: 6894757.2931683613367, of: {gram: 1, meter: -1, second: -2}}
millimeter_Hg: {size: 133322.387415, of: {gram: 1, meter: -1, second: -2}}
atmosphere: {size: 101325000, of: {gram: 1, meter: -1, second: -2}}
standard_gravity: {size: 9.80665, of: {meter: 1, second: -2}}
